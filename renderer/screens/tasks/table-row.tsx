import './task-table.css';
import { memo } from 'react';
import { formatDuration } from '../../../shared/format.ts';
import type { Task } from '../../../shared/task.ts';
import { FileIcon } from '../../components/file-icon.tsx';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { useIsPausing } from './pausing.ts';
import { ProgressCell, RowFrame, type RowProps } from './row-frame.tsx';
import { fractionDone } from './status-text.ts';
import { NextStepButton, TaskButtons } from './task-buttons.tsx';
import { TaskStatus } from './task-status.tsx';
import { TaskTitle } from './task-title.tsx';

export const TableRow = memo(function TableRow(props: RowProps<'task'>) {
  const { hasCursor, row } = props;
  const { task } = row;
  const isPausing = useIsPausing(task.id);
  // Until the size is known, what has arrived is the only measure of progress.
  const size = task.totalBytes ?? (task.bytes || null);
  return (
    <RowFrame {...props}>
      <div role="gridcell" data-column="name">
        <FileIcon kind={task.kind} name={task.name} state={task.state} />
        <TaskTitle task={task} />
      </div>
      <div role="gridcell" data-column="size">
        {size !== null && format.bytes(size)}
      </div>
      {task.phase === 'transferring' && !isPausing ? (
        <TransferCells task={task} />
      ) : (
        <div role="gridcell" aria-colspan={3} data-column="status">
          <span
            className="task-status truncate"
            title={task.error?.message ?? task.notice ?? undefined}
          >
            {task.state === 'done' ? (
              [t('tasks.state.done'), task.notice].filter(Boolean).join(' · ')
            ) : (
              <TaskStatus task={task} />
            )}
          </span>
          <NextStepButton task={task} hasCursor={hasCursor} />
        </div>
      )}
      <div role="gridcell" data-column="added">
        {format.timeOrDay(task.createdAt)}
      </div>
      <TaskButtons task={task} hasCursor={hasCursor} />
    </RowFrame>
  );
});

function TransferCells({ task }: { task: Task }) {
  return (
    <>
      <ProgressCell fraction={fractionDone(task)} isRunning />
      <div role="gridcell" data-column="speed">
        {format.speed(task.bytesPerSecond)}
      </div>
      <div role="gridcell" data-column="timeLeft">
        {task.secondsLeft !== null && formatDuration(task.secondsLeft)}
      </div>
    </>
  );
}
