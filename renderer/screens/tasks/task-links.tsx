import { Inbox, Layers } from 'lucide-react';
import { useShallow } from 'zustand/react/shallow';
import type { Group } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery, whenListChanges, type LiveQuery } from '../../bridge/use-live-query.ts';
import { SidebarHeading, SidebarLink } from '../../components/sidebar-link.tsx';
import { useSummary } from '../../state/summary.ts';
import { t } from '../../text/translate.ts';
import { UNFINISHED } from './actions.ts';
import { STATE_LOOKS } from './state-looks.ts';
import { countIn, groupLabel, groupView, STATE_VIEWS } from './views.ts';

/** Any other group is still one step away, in the menu of each of its tasks. */
const MAX_GROUPS = 20;

const GROUPS: LiveQuery<Group[]> = {
  async load() {
    const isOver = (group: Group) => Number(countIn(group.counts, UNFINISHED) === 0);
    return (await call('groups.list', {}))
      .filter((group) => countIn(group.counts) > 0)
      .sort((a, b) => isOver(a) - isOver(b) || b.id - a.id)
      .slice(0, MAX_GROUPS)
      .sort((a, b) => b.id - a.id);
  },
  watch: whenListChanges,
  gapMs: 1000,
};

export function TaskLinks() {
  const counts = useSummary(useShallow((summary) => summary.counts));
  const groups = useLiveQuery(GROUPS) ?? [];
  return (
    <>
      <SidebarLink
        screen="tasks"
        view="all"
        icon={Inbox}
        label={t('tasks.view.all')}
        count={countIn(counts)}
      />
      {STATE_VIEWS.map((state) => (
        <SidebarLink
          key={state}
          screen="tasks"
          view={state}
          icon={STATE_LOOKS[state].icon}
          label={t(`tasks.view.${state}`)}
          count={counts[state]}
          tone={state === 'failed' || state === 'paused' ? STATE_LOOKS[state].tone : undefined}
        />
      ))}
      {groups.length > 0 && <SidebarHeading>{t('tasks.groups')}</SidebarHeading>}
      {groups.map((group) => (
        <SidebarLink
          key={group.id}
          screen="tasks"
          view={groupView(group.id)}
          icon={Layers}
          label={groupLabel(group)}
          count={countIn(group.counts)}
        />
      ))}
    </>
  );
}
