import type { EngineClient } from '../../../shared/api/index.ts';
import type { Listing } from '../../../shared/api/task-rows.ts';
import type { Task, TaskState } from '../../../shared/task.ts';
import { TimeSlice } from '../../base/async/time-slice.ts';

const PAGE_SIZE = 1000;

/** aria2's three lists. */
export const ACTIVE: TaskState[] = ['running'];
export const WAITING: TaskState[] = ['waiting', 'paused'];
export const STOPPED: TaskState[] = ['done', 'failed', 'cancelled'];

export const WAITING_LIST: Listing = { states: WAITING, sort: 'queue' };
/** The one that stopped first comes first. */
export const STOPPED_LIST: Listing = { states: STOPPED, sort: 'queue', descending: true };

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

async function inPages(
  { offset, count }: Span,
  readPage: (page: { offset: number; limit: number }) => Promise<Task[]>,
): Promise<Task[]> {
  const tasks: Task[] = [];
  const slice = new TimeSlice();
  while (tasks.length < count) {
    if (slice.isOver) await slice.next();
    const limit = Math.min(PAGE_SIZE, count - tasks.length);
    const found = await readPage({ offset: offset + tasks.length, limit });
    tasks.push(...found);
    if (found.length < limit) break;
  }
  return tasks;
}

export async function lengthOf(engine: EngineClient, listing: Listing): Promise<number> {
  return (await engine.call('rows.list', { listing, offset: 0, limit: 0 })).total;
}

/** Its cost follows the span, not the length of the list. */
export function readSpan(engine: EngineClient, listing: Listing, span: Span): Promise<Task[]> {
  return inPages(span, async (page) => {
    const { rows } = await engine.call('rows.list', { listing, ...page });
    return rows.flatMap((row) => (row.type === 'task' ? row.task : []));
  });
}

export function readSelected(
  engine: EngineClient,
  selection: { ids: number[] } | { states: TaskState[] },
  count = Infinity,
): Promise<Task[]> {
  return inPages(
    { offset: 0, count },
    async (page) => (await engine.call('tasks.list', { selection, ...page })).tasks,
  );
}
