import { FolderOpen } from 'lucide-react';
import { memo } from 'react';
import type { TaskAction } from '../../../shared/api/tasks.ts';
import type { Task, TaskState } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { RowButton } from '../../components/row-button.tsx';
import { isLocal } from '../../state/saved-files.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { ACTIONS, control, controlWithConsent, startNow } from './actions.ts';
import { applyFix, fixOf } from './fixes.ts';
import { MoreButton } from './row-frame.tsx';

/** Cancel sits beside Pause, so a slip must not cost more than this. */
const CANCEL_UNASKED_BYTES = 32 * 1024 ** 2;

const BUTTONS: Record<TaskState, (TaskAction | 'show')[]> = {
  running: ['pause', 'cancel'],
  waiting: ['pause', 'cancel'],
  paused: ['resume', 'cancel'],
  done: ['show', 'remove'],
  failed: ['retry', 'remove'],
  cancelled: ['retry', 'remove'],
};

interface ButtonsProps {
  task: Task;
  hasCursor: boolean;
}

/** Start now for a waiting task, or the fix for a failed one. */
export function NextStepButton({ task, hasCursor }: ButtonsProps) {
  const fix = fixOf(task);
  if (!fix && task.state !== 'waiting') return null;
  return (
    <button
      type="button"
      className={`button row-button next-step ${fix ? 'button-secondary' : 'button-quiet'}`}
      tabIndex={hasCursor ? 0 : -1}
      onClick={() => reportFailure(fix ? applyFix(fix, task) : startNow({ ids: [task.id] }))}
    >
      {t(fix ? `tasks.fix.${fix}` : 'tasks.startNow')}
    </button>
  );
}

export function TaskButtons({ task, hasCursor }: ButtonsProps) {
  return (
    <Buttons
      id={task.id}
      state={task.state}
      hasCursor={hasCursor}
      canShow={isLocal(task)}
      hasMuchToLose={task.bytes > CANCEL_UNASKED_BYTES}
    />
  );
}

/** Memoised, so that progress does not render them again. */
const Buttons = memo(function Buttons(props: {
  id: number;
  state: TaskState;
  hasCursor: boolean;
  canShow: boolean;
  hasMuchToLose: boolean;
}) {
  const { id, state, hasCursor, canShow, hasMuchToLose } = props;
  const act = hasMuchToLose ? controlWithConsent : control;
  return (
    <div role="gridcell" className="task-buttons">
      {/* Keyed by position, so the focus stays when Pause becomes Resume. */}
      {BUTTONS[state].map((button, position) => (
        <RowButton
          key={position}
          icon={button === 'show' ? FolderOpen : ACTIONS[button].icon}
          label={t(button === 'show' ? 'tasks.menu.showInFolder' : `tasks.action.${button}`)}
          disabled={button === 'show' && !canShow}
          tabIndex={hasCursor ? 0 : -1}
          onClick={() =>
            reportFailure(
              button === 'show' ? call('files.showInFolder', { id }) : act(button, { ids: [id] }),
            )
          }
        />
      ))}
      <MoreButton hasCursor={hasCursor} />
    </div>
  );
});
