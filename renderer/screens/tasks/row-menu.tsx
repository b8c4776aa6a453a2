import { FolderOpen, Layers, PanelRight } from 'lucide-react';
import type { Selection } from '../../../shared/api/tasks.ts';
import type { Task } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { ContextMenu, MenuItem, MenuSeparator } from '../../components/menu.tsx';
import { navigate } from '../../state/route.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { ACTION_ORDER, ACTIONS, controlWithConsent, isOffered, moveOneStep } from './actions.ts';
import { OrganiseItems } from './organise-items.tsx';
import { useCounts } from './use-counts.ts';
import { groupView } from './views.ts';

export interface RowMenuRequest {
  task: Task;
  index: number;
  anchor: Element;
  shift?: { x: number; y: number };
  /** Set when the row is one of several selected: the menu then acts on them all. */
  several?: Selection;
}

export function RowMenu(
  props: RowMenuRequest & { view: Selection; onOpenDetails: () => void; onClose: () => void },
) {
  const { task, index, several, view } = props;
  const { id, groupId } = task;
  const selection = several ?? { ids: [id] };
  const countsOfSeveral = useCounts(several);
  const counts = several ? countsOfSeveral : { [task.state]: 1 };
  if (!counts) return null;
  return (
    <ContextMenu {...props} label={t('tasks.menu.more')}>
      {ACTION_ORDER.filter((action) => isOffered(action, counts)).map((action) => (
        <MenuItem
          key={action}
          icon={ACTIONS[action].icon}
          label={t(`tasks.action.${action}`)}
          onAction={() => reportFailure(controlWithConsent(action, selection))}
        />
      ))}
      <MenuSeparator />
      {several ? (
        <OrganiseItems selection={several} />
      ) : (
        <>
          {task.state === 'done' ? (
            <MenuItem
              icon={FolderOpen}
              label={t('tasks.menu.showInFolder')}
              onAction={() => reportFailure(call('desktop.showInFolder', { id }))}
            />
          ) : (
            <>
              <OrganiseItems
                selection={selection}
                task={task}
                onStep={(to) => reportFailure(moveOneStep(view, id, index, to))}
              />
              <MenuSeparator />
            </>
          )}
          <MenuItem
            icon={PanelRight}
            label={t('tasks.menu.details')}
            onAction={props.onOpenDetails}
          />
          {groupId !== null && groupId !== view.groupId && (
            <MenuItem
              icon={Layers}
              label={t('tasks.menu.showGroup')}
              onAction={() => navigate({ screen: 'tasks', view: groupView(groupId) })}
            />
          )}
        </>
      )}
    </ContextMenu>
  );
}
