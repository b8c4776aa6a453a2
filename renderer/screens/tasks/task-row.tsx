import { FolderOpen } from 'lucide-react';
import { memo } from 'react';
import type { TaskAction } from '../../../shared/api/tasks.ts';
import { DEFAULT_QUEUE, type Task, type TaskState } from '../../../shared/task.ts';
import { DEFAULT_KIND } from '../../../shared/task-kinds.ts';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { RowButton } from '../../components/row-button.tsx';
import { FileIcon } from '../../components/file-icon.tsx';
import { isLocal } from '../../state/saved-files.ts';
import { reportFailure } from '../../state/toasts.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { ACTIONS, control, controlWithConsent, UNFINISHED } from './actions.ts';
import { applyFix, fixOf } from './fixes.ts';
import { MoreButton, ProgressCell, RowFrame, type RowProps } from './row-frame.tsx';
import { TaskStatus } from './task-status.tsx';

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

export const TaskRow = memo(function TaskRow(props: RowProps<'task'>) {
  const { hasCursor, row } = props;
  const { task } = row;
  const { id, kind, name, state } = task;
  return (
    <RowFrame {...props}>
      <FileIcon kind={kind} name={name} state={state} />
      <div role="gridcell" className="task-text">
        <div className="task-title">
          <bdi className="task-name truncate" title={name}>
            {name}
          </bdi>
          <Tags task={task} />
        </div>
        <div className="task-status truncate numeric" title={task.error?.message}>
          <TaskStatus task={task} />
        </div>
      </div>
      <Aside task={task} hasCursor={hasCursor} />
      <Buttons
        id={id}
        state={state}
        hasCursor={hasCursor}
        canShow={isLocal(task)}
        hasMuchToLose={task.bytes > CANCEL_UNASKED_BYTES}
      />
    </RowFrame>
  );
});

/** Apart, so that progress does not render them again. */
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
      {/* Keyed by place, so the focus stays when Pause becomes Resume. */}
      {BUTTONS[state].map((button, place) => (
        <RowButton
          key={place}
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

/** Only what differs from the usual. */
function Tags({ task }: { task: Task }) {
  const isUnfinished = UNFINISHED.includes(task.state);
  const tags = [
    task.kind !== DEFAULT_KIND && t(`tasks.kind.${task.kind}`),
    isUnfinished && task.priority !== 'normal' && t(`tasks.priority.${task.priority}`),
    isUnfinished && task.queue !== DEFAULT_QUEUE && task.queue,
    isUnfinished &&
      task.speedLimit > 0 &&
      t('tasks.limitedTo', { speed: format.speed(task.speedLimit) }),
  ];
  return tags.map(
    (tag, place) =>
      tag && (
        <span key={place} className="task-tag truncate">
          {tag}
        </span>
      ),
  );
}

/** The fix for a failure, the progress of a task that is under way, or when it ended. */
function Aside({ task, hasCursor }: { task: Task; hasCursor: boolean }) {
  const fix = fixOf(task);
  if (fix) {
    return (
      <div role="gridcell" className="task-fix">
        <Button excludeFromTabOrder={!hasCursor} onPress={() => reportFailure(applyFix(fix, task))}>
          {t(`tasks.fix.${fix}`)}
        </Button>
      </div>
    );
  }
  if (!UNFINISHED.includes(task.state)) {
    return (
      <div role="gridcell" className="task-ended numeric">
        {task.finishedAt !== null && format.timeOrDay(task.finishedAt)}
      </div>
    );
  }
  const isRunning = task.state === 'running';
  const fraction = task.totalBytes ? Math.min(task.bytes / task.totalBytes, 1) : null;
  return isRunning || fraction ? <ProgressCell fraction={fraction} isRunning={isRunning} /> : null;
}
