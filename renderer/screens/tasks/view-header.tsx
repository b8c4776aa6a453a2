import { CheckCheck, ListChecks, PanelRight, SquareCheck, Table2 } from 'lucide-react';
import { useMemo } from 'react';
import type { Listing } from '../../../shared/api/task-rows.ts';
import type { Selection } from '../../../shared/api/tasks.ts';
import type { Group } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery, whenListChanges } from '../../bridge/use-live-query.ts';
import { IconButton } from '../../components/button.tsx';
import { categoryLooks } from '../../components/category-looks.ts';
import { Menu, MenuItem, MenuSeparator, MenuTrigger } from '../../components/menu.tsx';
import { ScreenHeader } from '../../components/screen-header.tsx';
import { SearchField } from '../../components/search-field.tsx';
import { chordLabel } from '../../shell/keys.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { ACTION_ORDER, ACTIONS, control, controlWithConsent, isOffered } from './actions.ts';
import { isFiltered, setShowsDetails, useIsTable, useListOptions } from './list-options.ts';
import { OrganiseItems } from './organise-items.tsx';
import { ExportItem } from './selection-items.tsx';
import { SortMenu } from './sort-menu.tsx';
import { useCounts } from './use-counts.ts';
import { groupLabel, groupSummary } from './views.ts';

export function ViewHeader(props: {
  view: Selection;
  listing: Listing;
  taskCount: number;
  search: string;
  onSearch: (text: string) => void;
  onPickAll: () => void;
}) {
  const { view, listing, taskCount, search } = props;
  const isTable = useIsTable();
  const group = useGroup(view.groupId);
  const showsDetails = useListOptions((options) => options.showsDetails);
  // The engine forgets a group when its last task is removed.
  const goneTitle = group === null ? t('tasks.unnamedGroup', { id: view.groupId ?? 0 }) : '';
  const viewTitle = listing.category
    ? categoryLooks(listing.category).label
    : t(`tasks.view.${view.states?.[0] ?? 'all'}`);
  const plainTitle = view.groupId ? goneTitle : viewTitle;
  const plainSubtitle = taskCount > 0 ? t('tasks.count', { count: taskCount }) : undefined;
  return (
    <ScreenHeader
      title={group ? groupLabel(group) : plainTitle}
      subtitle={group && !search ? groupSummary(group) : plainSubtitle}
    >
      <SearchField label={t('tasks.search')} value={search} onChange={props.onSearch} />
      <SortMenu />
      <MenuTrigger>
        <IconButton icon={ListChecks} label={t('tasks.all.menu')} isDisabled={taskCount === 0} />
        <Menu>
          <MenuItem
            icon={SquareCheck}
            label={t('tasks.all.select')}
            shortcut={chordLabel('Mod+A')}
            onAction={props.onPickAll}
          />
          {/* These would reach the tasks that a search or a category hides. */}
          {!isFiltered(listing) && <WholeViewItems view={view} />}
        </Menu>
      </MenuTrigger>
      <IconButton
        icon={Table2}
        label={t('tasks.table.toggle')}
        aria-pressed={isTable}
        onPress={() => useListOptions.setState({ isTable: !isTable })}
      />
      <IconButton
        icon={PanelRight}
        label={t('details.title')}
        isDisabled={taskCount === 0}
        aria-pressed={showsDetails}
        onPress={() => setShowsDetails(!showsDetails)}
      />
    </ScreenHeader>
  );
}

function WholeViewItems({ view }: { view: Selection }) {
  const counts = useCounts(view);
  return (
    <>
      <MenuSeparator />
      {ACTION_ORDER.map((action) => (
        <MenuItem
          key={action}
          icon={ACTIONS[action].icon}
          label={t(`tasks.all.${action}`)}
          isDisabled={counts && !isOffered(action, counts)}
          onAction={() => reportFailure(controlWithConsent(action, view))}
        />
      ))}
      {!view.states && (
        <MenuItem
          icon={CheckCheck}
          label={t('tasks.all.clearDone')}
          isDisabled={counts?.done === 0}
          onAction={() => reportFailure(control('remove', { ...view, states: ['done'] }))}
        />
      )}
      <MenuSeparator />
      <OrganiseItems selection={view} />
      <ExportItem selection={view} />
    </>
  );
}

function useGroup(id: number | undefined): Group | null | undefined {
  return useLiveQuery(
    useMemo(
      () => ({
        load: async () =>
          id ? ((await call('groups.list', { ids: [id] }))[0] ?? null) : undefined,
        watch: whenListChanges,
        gapMs: 300,
      }),
      [id],
    ),
  );
}
