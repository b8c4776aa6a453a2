import { memo } from 'react';
import type { Task } from '../../../shared/task.ts';
import { FileIcon } from '../../components/file-icon.tsx';
import { format } from '../../text/format.ts';
import { UNFINISHED } from './actions.ts';
import { fixOf } from './fixes.ts';
import { ProgressCell, RowFrame, type RowProps } from './row-frame.tsx';
import { fractionDone } from './status-text.ts';
import { NextStepButton, TaskButtons } from './task-buttons.tsx';
import { TaskStatus } from './task-status.tsx';
import { TaskTitle } from './task-title.tsx';

export const TaskRow = memo(function TaskRow(props: RowProps<'task'>) {
  const { hasCursor, row } = props;
  const { task } = row;
  const fix = fixOf(task);
  return (
    <RowFrame {...props}>
      <FileIcon kind={task.kind} name={task.name} state={task.state} />
      <div role="gridcell" className="task-text">
        <TaskTitle task={task} />
        <div className="task-status truncate numeric" title={task.error?.message}>
          <TaskStatus task={task} />
        </div>
      </div>
      {!fix && <ProgressOrEnd task={task} />}
      {(fix ?? task.state === 'waiting') && (
        <div role="gridcell" className="task-fix">
          <NextStepButton task={task} hasCursor={hasCursor} />
        </div>
      )}
      <TaskButtons task={task} hasCursor={hasCursor} />
    </RowFrame>
  );
});

/** The progress of an unfinished task, or when it ended. */
function ProgressOrEnd({ task }: { task: Task }) {
  if (!UNFINISHED.includes(task.state)) {
    return (
      <div role="gridcell" className="task-ended numeric">
        {task.finishedAt !== null && format.timeOrDay(task.finishedAt)}
      </div>
    );
  }
  const isRunning = task.state === 'running';
  const fraction = fractionDone(task);
  return isRunning || fraction ? <ProgressCell fraction={fraction} isRunning={isRunning} /> : null;
}
