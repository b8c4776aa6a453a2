import './task-row.css';
import { Copy, Ellipsis, FolderOpen } from 'lucide-react';
import { memo } from 'react';
import type { TaskAction } from '../../../shared/api/tasks.ts';
import { DEFAULT_QUEUE, type Task, type TaskState } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { IconButton } from '../../components/button.tsx';
import { ProgressBar } from '../../components/progress-bar.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { ACTIONS, control, UNFINISHED } from './actions.ts';
import { STATE_LOOKS } from './state-looks.ts';
import { TaskStatus } from './task-status.tsx';

export const ROW_HEIGHT = 54;

const BUTTONS: Record<TaskState, (TaskAction | 'show')[]> = {
  running: ['pause', 'cancel'],
  waiting: ['pause', 'cancel'],
  paused: ['resume', 'cancel'],
  done: ['show', 'remove'],
  failed: ['retry', 'remove'],
  cancelled: ['retry', 'remove'],
};

export function rowElementId(taskId: number): string {
  return `task-${taskId}`;
}

export const TaskRow = memo(function TaskRow(props: {
  task: Task;
  index: number;
  top: number;
  isSelected: boolean;
  hasCursor: boolean;
}) {
  const { task, index, top, isSelected, hasCursor } = props;
  const { icon, tone } = STATE_LOOKS[task.state];
  const Icon = task.kind === 'copy' && task.state === 'running' ? Copy : icon;
  return (
    <div
      id={rowElementId(task.id)}
      className="task-row"
      role="row"
      aria-rowindex={index + 1}
      aria-selected={isSelected}
      data-cursor={hasCursor || undefined}
      data-state={task.state}
      data-tone={tone}
      style={{ top, height: ROW_HEIGHT }}
    >
      <span className="task-icon" aria-hidden>
        <Icon />
      </span>
      <div role="gridcell" className="task-text">
        <div className="task-title">
          <bdi className="task-name truncate">{task.name}</bdi>
          {UNFINISHED.includes(task.state) && <Tags task={task} />}
        </div>
        <div className="task-status truncate numeric" title={task.error?.message}>
          <TaskStatus task={task} />
        </div>
      </div>
      <Aside task={task} />
      <div role="gridcell" className="task-buttons">
        {/* Keyed by place, so the focus stays when Pause becomes Resume. */}
        {BUTTONS[task.state].map((button, place) => (
          <IconButton
            key={place}
            {...buttonProps(button, task.id)}
            excludeFromTabOrder={!hasCursor}
          />
        ))}
        <IconButton
          icon={Ellipsis}
          label={t('tasks.menu.more')}
          aria-haspopup="menu"
          excludeFromTabOrder={!hasCursor}
        />
      </div>
    </div>
  );
});

function buttonProps(button: TaskAction | 'show', id: number) {
  return button === 'show'
    ? {
        icon: FolderOpen,
        label: t('tasks.menu.showInFolder'),
        onPress: () => reportFailure(call('desktop.showInFolder', { id })),
      }
    : {
        icon: ACTIONS[button].icon,
        label: t(`tasks.action.${button}`),
        onPress: () => reportFailure(control(button, { ids: [id] })),
      };
}

/** Only what differs from the usual. */
function Tags({ task }: { task: Task }) {
  const tags = [
    task.priority !== 'normal' && t(`tasks.priority.${task.priority}`),
    task.queue !== DEFAULT_QUEUE && task.queue,
    task.speedLimit > 0 && t('tasks.limitedTo', { speed: format.speed(task.speedLimit) }),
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

/** The progress of a task that is under way, or when it ended. */
function Aside({ task }: { task: Task }) {
  if (!UNFINISHED.includes(task.state)) {
    return (
      <div role="gridcell" className="task-ended numeric">
        {task.finishedAt !== null && format.timeOrDay(task.finishedAt)}
      </div>
    );
  }
  const isRunning = task.state === 'running';
  const fraction = task.totalBytes ? Math.min(task.bytes / task.totalBytes, 1) : null;
  if (!isRunning && !fraction) return null;
  return (
    <div role="gridcell" className="task-progress numeric">
      <ProgressBar
        label={t('tasks.progress')}
        fraction={fraction}
        tone={isRunning ? 'info' : 'neutral'}
      />
      <span>{fraction !== null && format.percent(fraction)}</span>
    </div>
  );
}
