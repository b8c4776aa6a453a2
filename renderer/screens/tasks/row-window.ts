import type { Row, RowPage } from '../../../shared/api/task-rows.ts';
import type { Task } from '../../../shared/task.ts';

const STEP = 20;

/** The part of a list that the window holds. */
export interface RowWindow extends RowPage {
  offset: number;
}

/** The rows on screen and a margin, in steps, so that most scrolling needs no request. */
export function rangeAround(first: number, last: number): { offset: number; limit: number } {
  const offset = Math.max(Math.floor(first / STEP) - 1, 0) * STEP;
  return { offset, limit: (Math.floor(last / STEP) + 2) * STEP - offset };
}

/** Names a row wherever it moves. It is also the id of its element. */
export function keyOf(row: Row): string {
  return row.type === 'task' ? `task-${row.task.id}` : `group-${row.group.id}`;
}

/** Untouched rows keep their identity, so React does not render them again. */
export function withProgress(held: RowWindow, running: Task[]): RowWindow {
  const fresh = new Map(running.map((task) => [task.id, task]));
  const rows = held.rows.map((row) => {
    const task = row.type === 'task' && fresh.get(row.task.id);
    return task ? { ...row, task } : row;
  });
  return rows.some((row, index) => row !== held.rows[index]) ? { ...held, rows } : held;
}

/** A new answer, in which the rows that did not change keep their identity too. */
export function withKnownRows(next: RowWindow, held: RowWindow | undefined): RowWindow {
  const known = new Map(held?.rows.map((row) => [JSON.stringify(row), row]));
  return { ...next, rows: next.rows.map((row) => known.get(JSON.stringify(row)) ?? row) };
}

export function rowAt(held: RowWindow, index: number): Row | undefined {
  return held.rows[index - held.offset];
}

export function indexOfRow(held: RowWindow, key: string | undefined): number | undefined {
  const position = held.rows.findIndex((row) => keyOf(row) === key);
  return position < 0 ? undefined : held.offset + position;
}
