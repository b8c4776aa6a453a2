import { ArrowDownWideNarrow, ArrowUpNarrowWide } from 'lucide-react';
import { SORT_KEYS } from '../../../shared/task.ts';
import { IconButton } from '../../components/button.tsx';
import { Menu, MenuChoices, MenuSeparator, MenuTrigger } from '../../components/menu.tsx';
import { t } from '../../text/translate.ts';
import { sortBy, useListOptions } from './list-options.ts';

export function SortMenu() {
  const { sort, descending } = useListOptions();
  return (
    <MenuTrigger>
      <IconButton
        icon={descending ? ArrowDownWideNarrow : ArrowUpNarrowWide}
        label={t('tasks.sort.label')}
      />
      <Menu>
        <MenuChoices
          options={SORT_KEYS}
          value={sort}
          nameOf={(key) => t(`tasks.sort.${key}`)}
          onChange={sortBy}
        />
        <MenuSeparator />
        <MenuChoices
          options={['ascending', 'descending'] as const}
          value={descending ? 'descending' : 'ascending'}
          nameOf={(way) => t(`tasks.sort.${way}`)}
          onChange={(way) => useListOptions.setState({ descending: way === 'descending' })}
        />
      </Menu>
    </MenuTrigger>
  );
}
