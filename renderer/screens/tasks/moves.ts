import type { Listing, Row } from '../../../shared/api/task-rows.ts';
import type { QueuePosition, Selection } from '../../../shared/api/tasks.ts';
import { call } from '../../bridge/call.ts';
import { UNFINISHED } from './actions.ts';
import { rowAt, type RowWindow } from './row-window.ts';
import { countIn } from './views.ts';

export const MOVES = ['top', 'up', 'down', 'bottom'] as const;
export type Move = (typeof MOVES)[number];
export type Side = 'before' | 'after';

export const MOVE_CHORDS: Record<Move, string> = {
  top: 'Alt+Home',
  up: 'Alt+ArrowUp',
  down: 'Alt+ArrowDown',
  bottom: 'Alt+End',
};

/** Only what has yet to finish has a place in the queue. */
export function isInQueue(row: Row): boolean {
  return row.type === 'task'
    ? UNFINISHED.includes(row.task.state)
    : countIn(row.group.counts, UNFINISHED) > 0;
}

function headingOf(row: Row): number | null {
  if (row.type === 'group') return row.group.id;
  return row.isUnderHeading ? row.task.groupId : null;
}

export function selectionOfRow(view: Selection, row: Row): Selection {
  return row.type === 'task' ? { ids: [row.task.id] } : { ...view, groupId: row.group.id };
}

export async function moveToEnd(selection: Selection, to: 'top' | 'bottom'): Promise<void> {
  await call('tasks.move', { selection, to });
}

/** Puts tasks beside a row. For one from outside a group, that is beside the whole group. */
export async function moveBeside(
  moved: { selection: Selection; row: Row },
  target: Row,
  side: Side,
): Promise<void> {
  const groupId = headingOf(target);
  const staysInGroup = moved.row.type === 'task' && groupId === headingOf(moved.row);
  let id = target.type === 'task' ? target.task.id : undefined;
  if (groupId !== null && (!staysInGroup || id === undefined)) {
    const descending = side === 'after';
    const listing: Listing = { groupId, states: [...UNFINISHED], sort: 'queue', descending };
    [id] = await call('rows.ids', { listing, first: 0, last: 0 });
  }
  if (id === undefined) return;
  const to: QueuePosition = side === 'before' ? { beforeId: id } : { afterId: id };
  await call('tasks.move', { selection: moved.selection, to });
}

/** Takes the row at `index` past its neighbour. */
export async function moveOneStep(
  list: { view: Selection; listing: Listing; rows: RowWindow },
  index: number,
  to: 'up' | 'down',
): Promise<void> {
  const row = rowAt(list.rows, index);
  if (!row || !isInQueue(row)) return;
  let offset = index + (to === 'up' ? -1 : 1);
  if (row.type === 'group' && !row.isFolded && to === 'down') {
    offset += countIn(row.group.counts, list.view.states);
  }
  if (offset < 0) return;
  const [target] = (await call('rows.list', { listing: list.listing, offset, limit: 1 })).rows;
  if (!target || !isInQueue(target)) return;
  const selection = selectionOfRow(list.view, row);
  await moveBeside({ selection, row }, target, to === 'up' ? 'before' : 'after');
}
