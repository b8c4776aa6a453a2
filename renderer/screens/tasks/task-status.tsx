import type { Task } from '../../../shared/task.ts';
import { useNow } from '../../state/clock.ts';
import { t } from '../../text/translate.ts';
import { useIsPausing } from './pausing.ts';
import { statusText } from './status-text.ts';

export function TaskStatus({ task }: { task: Task }) {
  const isPausing = useIsPausing(task.id);
  if (isPausing && task.state === 'running') return t('tasks.pausing');
  const type = task.waitingFor?.type;
  return type === 'retry' || type === 'host-cooldown' ? (
    <Countdown task={task} />
  ) : (
    statusText(task, 0)
  );
}

/** Apart, so that only the rows that count down own a timer. */
function Countdown({ task }: { task: Task }) {
  return statusText(task, useNow());
}
