import { ChevronDown, ListChecks, PanelRight } from 'lucide-react';
import { useMemo } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import type { Group } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery, whenListChanges } from '../../bridge/use-live-query.ts';
import { Button, IconButton } from '../../components/button.tsx';
import { Menu, MenuItem, MenuSeparator, MenuTrigger } from '../../components/menu.tsx';
import { ScreenHeader } from '../../components/screen-header.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { ACTION_ORDER, ACTIONS, control, controlWithConsent, isOffered } from './actions.ts';
import { OrganiseItems } from './organise-items.tsx';
import { useCounts } from './use-counts.ts';
import { countIn, groupLabel } from './views.ts';

export function ViewHeader(props: {
  view: Selection;
  total: number;
  showsDetails: boolean;
  onToggleDetails: () => void;
}) {
  const { view, total } = props;
  const group = useGroup(view.groupId);
  // The engine forgets a group when its last task is removed.
  const goneTitle =
    total === 0 && group === null ? t('tasks.unnamedGroup', { id: view.groupId ?? 0 }) : '';
  const plainTitle = view.groupId ? goneTitle : t(`tasks.view.${view.states?.[0] ?? 'all'}`);
  const plainSubtitle = total > 0 ? t('tasks.count', { count: total }) : undefined;
  return (
    <ScreenHeader
      title={group ? groupLabel(group) : plainTitle}
      subtitle={group ? groupSummary(group) : plainSubtitle}
    >
      {total > 0 && (
        <>
          <MenuTrigger>
            <Button variant="quiet">
              {t('tasks.all.menu')}
              <ChevronDown aria-hidden />
            </Button>
            <Menu>
              <WholeViewItems view={view} />
            </Menu>
          </MenuTrigger>
          <IconButton
            icon={PanelRight}
            label={t('details.title')}
            aria-pressed={props.showsDetails}
            onPress={props.onToggleDetails}
          />
        </>
      )}
    </ScreenHeader>
  );
}

function WholeViewItems({ view }: { view: Selection }) {
  const counts = useCounts(view);
  return (
    <>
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
          icon={ListChecks}
          label={t('tasks.all.clearDone')}
          isDisabled={counts?.done === 0}
          onAction={() => reportFailure(control('remove', { ...view, states: ['done'] }))}
        />
      )}
      <MenuSeparator />
      <OrganiseItems selection={view} />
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

function groupSummary({ counts }: Group): string {
  const progress = t('tasks.groupProgress', { done: counts.done, total: countIn(counts) });
  return counts.failed
    ? `${progress} · ${t('tasks.groupFailures', { count: counts.failed })}`
    : progress;
}
