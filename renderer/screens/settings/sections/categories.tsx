import { ArrowUp, Plus } from 'lucide-react';
import { DEFAULT_CATEGORIES } from '../../../../shared/categories.ts';
import type { Category } from '../../../../shared/settings/organise.ts';
import { Button, IconButton } from '../../../components/button.tsx';
import { t } from '../../../text/translate.ts';
import { CategoryEditor } from '../editors/category.tsx';
import { ActionRow, RuleRow } from '../rule-list.tsx';
import { Section } from '../section.tsx';
import { useRules } from '../use-rules.tsx';

/** The sidebar's default categories and Pictures, each with a folder of its own. */
function categoriesWithFolders(): Category[] {
  const pictures = 'jpg jpeg png gif webp avif heic svg tiff'.split(' ');
  const types = [{ name: 'Pictures' as const, extensions: pictures }, ...DEFAULT_CATEGORIES];
  return types.map(({ name, extensions }) => {
    const folder = t(`organise.categories.names.${name}`);
    return { name, folder, extensions, hosts: [] };
  });
}

export function CategoriesSection() {
  const { entries, replace, add, row } = useRules('categories', CategoryEditor);
  const moveUp = (category: Category, index: number) =>
    replace(entries.toSpliced(index, 1).toSpliced(index - 1, 0, category));
  return (
    <Section title={t('organise.categories.title')} hint={t('organise.categories.hint')}>
      {entries.map((category, index) => (
        <RuleRow key={index} {...row(index)} name={category.name} summary={summaryOf(category)}>
          {index > 0 && (
            <IconButton
              icon={ArrowUp}
              label={t('organise.categories.moveUp', { name: category.name })}
              onPress={() => moveUp(category, index)}
            />
          )}
        </RuleRow>
      ))}
      <ActionRow note={t(`organise.categories.${entries.length > 0 ? 'rest' : 'empty'}`)}>
        {entries.length === 0 && (
          <Button onPress={() => replace(categoriesWithFolders())}>
            {t('organise.categories.addDefaults')}
          </Button>
        )}
        <Button icon={Plus} onPress={add}>
          {t('organise.categories.add')}
        </Button>
      </ActionRow>
    </Section>
  );
}

function summaryOf({ folder, extensions, hosts }: Category): string {
  return [t('organise.categories.into', { folder }), hosts.join(', '), extensions.join(', ')]
    .filter(Boolean)
    .join(' · ');
}
