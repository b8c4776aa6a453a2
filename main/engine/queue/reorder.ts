import type { QueuePosition } from '../../../shared/api/tasks.ts';
import { PRIORITIES } from '../../../shared/task.ts';
import type { TaskRepository } from '../core/store/task-repository.ts';

/** Positions are floating point; closer than this, two could round to one. */
const SMALLEST_STEP = 1e-6;

/** Free positions: `after + step`, `after + 2 * step`, and so on. */
interface PositionRange {
  priority: number;
  after: number;
  step: number;
  shiftedOthers?: true;
}

/** Finds positions for `count` tasks at a place. Undefined if the task it names is gone. */
export function allocatePositions(
  tasks: TaskRepository,
  to: QueuePosition,
  count: number,
): PositionRange | undefined {
  if (to === 'bottom') {
    const priority = PRIORITIES.findLastIndex(
      (_, index) => tasks.positionBefore(index, Infinity) !== undefined,
    );
    return { priority, after: tasks.positionBefore(priority, Infinity) ?? 0, step: 1 };
  }
  const neighbour =
    to === 'top' ? tasks.page({}, 0, 1)[0] : tasks.get('beforeId' in to ? to.beforeId : to.afterId);
  if (!neighbour) return undefined;
  const { priority } = neighbour;
  const isAfter = to !== 'top' && 'afterId' in to;
  const position = isAfter ? tasks.positionAfter(priority, neighbour.position) : neighbour.position;
  if (position === undefined) return { priority, after: neighbour.position, step: 1 };
  const after = tasks.positionBefore(priority, position) ?? position - count - 1;
  const step = (position - after) / (count + 1);
  if (step >= SMALLEST_STEP) return { priority, after, step };
  tasks.shiftFrom(priority, position, count + 1);
  return { priority, after, step: 1, shiftedOthers: true };
}
