import { Inbox, Layers } from 'lucide-react';
import { useShallow } from 'zustand/react/shallow';
import type { Group } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery, whenListChanges, type LiveQuery } from '../../bridge/use-live-query.ts';
import { SidebarHeading, SidebarLink } from '../../components/sidebar-link.tsx';
import { STATE_LOOKS } from '../../components/state-looks.ts';
import { useSummary } from '../../state/summary.ts';
import { t } from '../../text/translate.ts';
import { CategoryLinks } from './category-links.tsx';
import { countIn, groupLabel, groupView, STATE_VIEWS } from './views.ts';

/** Any other group is still one step away, in the menu of each of its tasks. */
const MAX_GROUPS = 8;

const GROUPS: LiveQuery<Group[]> = {
  load: () => call('groups.list', { newest: MAX_GROUPS }),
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
      <CategoryLinks />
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
