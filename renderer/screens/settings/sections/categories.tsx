import { ArrowUp, Plus } from 'lucide-react';
import type { Category } from '../../../../shared/settings/organise.ts';
import { Button, IconButton } from '../../../components/button.tsx';
import { t } from '../../../text/translate.ts';
import { CategoryEditor } from '../editors/category.tsx';
import { ActionRow, RuleRow } from '../rule-list.tsx';
import { Section } from '../section.tsx';
import { useRules } from '../use-rules.tsx';

const USUAL = [
  ['video', 'mp4 mkv webm mov avi m4v wmv mpg mpeg m3u8'],
  ['music', 'mp3 flac m4a aac ogg opus wav'],
  ['pictures', 'jpg jpeg png gif webp avif heic svg tiff'],
  ['documents', 'pdf epub txt doc docx odt xls xlsx ods csv ppt pptx odp'],
  ['archives', 'zip 7z rar tar gz tgz bz2 xz zst iso img'],
  ['programs', 'exe msi dmg pkg deb rpm appimage flatpak apk'],
] as const;

function usualCategories(): Category[] {
  return USUAL.map(([kind, extensions]) => {
    const name = t(`organise.categories.usual.${kind}`);
    return { name, folder: name, extensions: extensions.split(' '), hosts: [] };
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
          <Button onPress={() => replace(usualCategories())}>
            {t('organise.categories.addUsual')}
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
