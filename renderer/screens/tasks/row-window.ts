import type { Task } from '../../../shared/task.ts';

const STEP = 25;

/** The part of a list that the window holds. */
export interface RowWindow {
  offset: number;
  tasks: Task[];
  /** The length of the whole list. */
  total: number;
}

/** The rows on screen and a margin, in steps, so that most scrolling needs no request. */
export function rangeAround(first: number, last: number): { offset: number; limit: number } {
  const offset = Math.max(Math.floor(first / STEP) - 1, 0) * STEP;
  return { offset, limit: (Math.floor(last / STEP) + 2) * STEP - offset };
}

/** Untouched rows keep their identity, so React does not render them again. */
export function withProgress(rows: RowWindow, running: Task[]): RowWindow {
  const fresh = new Map(running.map((task) => [task.id, task]));
  if (!rows.tasks.some((task) => fresh.has(task.id))) return rows;
  return { ...rows, tasks: rows.tasks.map((task) => fresh.get(task.id) ?? task) };
}

export function taskAt(rows: RowWindow, index: number): Task | undefined {
  return rows.tasks[index - rows.offset];
}

export function indexOfTask(rows: RowWindow, id: number | undefined): number | undefined {
  const position = rows.tasks.findIndex((task) => task.id === id);
  return position < 0 ? undefined : rows.offset + position;
}
