import { setImmediate as nextTurn } from 'node:timers/promises';
import type { EngineClient } from '../../../shared/api/index.ts';
import type { Selection } from '../../../shared/api/tasks.ts';
import type { Task, TaskState } from '../../../shared/task.ts';

const PAGE_SIZE = 1000;

/** aria2's three lists. */
export const ACTIVE: TaskState[] = ['running'];
export const WAITING: TaskState[] = ['waiting', 'paused'];
export const STOPPED: TaskState[] = ['done', 'failed', 'cancelled'];

export interface Span {
  offset: number;
  count: number;
}

/** What `offset` and `num` ask for. A negative offset counts from the end, and goes backwards. */
export function spanOf(offset: number, num: number, total: number): Span {
  if (offset >= 0) return { offset, count: Math.max(0, Math.min(num, total - offset)) };
  const end = Math.max(0, total + offset + 1);
  const count = Math.min(num, end);
  return { offset: end - count, count };
}

export async function countTasks(engine: EngineClient, states: TaskState[]): Promise<number> {
  return (await engine.call('tasks.list', { selection: { states }, offset: 0, limit: 0 })).total;
}

export async function readTasks(
  engine: EngineClient,
  selection: Selection,
  { offset, count }: Span = { offset: 0, count: Infinity },
): Promise<Task[]> {
  const tasks: Task[] = [];
  while (tasks.length < count) {
    if (tasks.length > 0) await nextTurn();
    const limit = Math.min(PAGE_SIZE, count - tasks.length);
    const page = { selection, offset: offset + tasks.length, limit };
    const found = (await engine.call('tasks.list', page)).tasks;
    tasks.push(...found);
    if (found.length < limit) break;
  }
  return tasks;
}
