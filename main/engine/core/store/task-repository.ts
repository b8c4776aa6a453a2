import type { Selection } from '../../../../shared/api/tasks.ts';
import type { TaskState } from '../../../../shared/task.ts';
import type { Connection } from './connection.ts';
import { idRanges, type IdRange } from './id-ranges.ts';
import { toColumn, toRecord, type Row } from './task-columns.ts';
import {
  NO_GROUP,
  type NewTask,
  type TaskPatch,
  type TaskRecord,
  type OwnFields,
  type SharedFields,
} from './task-record.ts';
import { placesOfSelected, whereSelected } from './where-selected.ts';

const READY = `state = 'waiting' AND retryAt = 0`;
const ROWS_PER_INSERT = 50;
const insertOf = (rows: number): string =>
  `INSERT OR FAIL INTO tasks (groupId, queue, foregroundRun, priority, state, options, createdAt,
     changedAt, kind, host, source, name, dir, spec, position)
   SELECT ?, ?, ?, ?, ?, ?, ?, ?, * FROM (VALUES ${Array(rows).fill('(?, ?, ?, ?, ?, ?, ?)').join()})`;
const INSERT_ONE = insertOf(1);
const INSERT_MANY = insertOf(ROWS_PER_INSERT);

/** The first task of a lane that is ready to start. */
export interface LaneHead extends Pick<
  TaskRecord,
  'id' | 'kind' | 'groupId' | 'queue' | 'host' | 'priority' | 'position'
> {
  lane: string;
}

/** Mirrors the `lane` column. */
export function laneOf(
  task: Pick<NewTask, 'foregroundRun' | 'groupId' | 'kind' | 'host' | 'queue'>,
): string {
  return `${task.foregroundRun} ${task.groupId} ${task.kind} ${task.host} ${task.queue}`;
}

/**
 * Frequent writes say `OR FAIL`, which spares SQLite a statement journal unless a trigger fires. Any
 * failed write rolls the whole transaction back anyway.
 */
export class TaskRepository {
  /** Hears of every write: to one task, or without an id to any number of them. */
  onChange: ((id?: number) => void) | undefined;

  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  insert(task: NewTask, position: number): number {
    return this.#insertRows([task], task, position);
  }

  /** The tasks get consecutive positions from `position` on. Returns their ids. */
  insertAll(tasks: readonly OwnFields[], shared: SharedFields, position: number): number[] {
    const ids: number[] = [];
    while (ids.length < tasks.length) {
      // Two sizes only, because each size is a prepared statement.
      const size = tasks.length - ids.length >= ROWS_PER_INSERT ? ROWS_PER_INSERT : 1;
      const rows = tasks.slice(ids.length, ids.length + size);
      const lastId = this.#insertRows(rows, shared, position + ids.length);
      for (let id = lastId - size + 1; id <= lastId; id++) ids.push(id);
    }
    return ids;
  }

  /** One statement gives its rows consecutive ids. Returns the last. */
  #insertRows(tasks: readonly OwnFields[], shared: SharedFields, position: number): number {
    const { groupId, queue, foregroundRun, priority, state, options, createdAt } = shared;
    const values: unknown[] = [groupId, queue, foregroundRun, priority, state];
    values.push(JSON.stringify(options), createdAt, createdAt);
    for (const { kind, host, source, name, dir, spec } of tasks) {
      values.push(kind, host, source, name, dir, JSON.stringify(spec), position++);
    }
    const lastId = this.#sql.write(tasks.length === 1 ? INSERT_ONE : INSERT_MANY, values);
    for (let id = lastId - tasks.length + 1; id <= lastId; id++) this.onChange?.(id);
    return lastId;
  }

  /** Puts a deleted task back, under its old id. */
  restore(task: TaskRecord): void {
    // The database computes `lane` itself.
    const fields = Object.entries(task).filter(([column]) => column !== 'lane');
    this.#sql.write(
      `INSERT INTO tasks (${fields.map(([column]) => column).join()})
       VALUES (${fields.map(() => '?').join()})`,
      fields.map(([column, value]) => toColumn(column, value)),
    );
    this.onChange?.(task.id);
  }

  get(id: number): TaskRecord | undefined {
    const row = this.#sql.get<Row>('SELECT * FROM tasks WHERE id = ?', id);
    return row && toRecord(row);
  }

  update(id: number, patch: TaskPatch): void {
    let assignments = '';
    const values: unknown[] = [];
    for (const [column, value] of Object.entries(patch)) {
      assignments += `${assignments && ', '}${column} = ?`;
      values.push(toColumn(column, value));
    }
    this.#sql.write(`UPDATE OR FAIL tasks SET ${assignments} WHERE id = ?`, values, id);
    this.onChange?.(id);
  }

  delete(id: number): void {
    this.#sql.write('DELETE FROM tasks WHERE id = ?', id);
    this.onChange?.(id);
  }

  idRanges(size: number): Iterable<IdRange> {
    return idRanges(this.#sql, 'tasks', size);
  }

  /** In queue order. */
  ids(selection: Selection): number[] {
    const [where, params] = whereSelected(selection);
    return this.#sql.column(`SELECT id FROM tasks ${where} ORDER BY priority, position`, params);
  }

  /** In queue order. Each slice looks at `size` tasks, however few of them are selected. */
  *idsInSlices(selection: Selection, size: number): Generator<number[], undefined> {
    const [where, params] = whereSelected(selection);
    const rest = `FROM tasks INDEXED BY tasksInOrder
      WHERE (priority, position, id) > (?, ?, ?) ORDER BY priority, position, id`;
    const lastOfSlice = `SELECT priority, position, id ${rest} LIMIT 1 OFFSET ?`;
    const slice = `SELECT id FROM (SELECT id, groupId, state ${rest} LIMIT ?) ${where}`;
    for (let after: unknown[] | undefined = [-1, 0, 0]; after;) {
      const start: unknown[] = after;
      const last = this.#sql.get<Row>(lastOfSlice, start, size - 1);
      after = last && [last.priority, last.position, last.id];
      yield this.#sql.column(slice, start, size, params);
    }
  }

  countByState(selection: Selection): { state: TaskState; tasks: number }[] {
    const [where, params] = whereSelected(selection);
    const sql = `SELECT state, count(*) AS tasks FROM tasks ${where} GROUP BY +state`;
    return this.#sql.all(sql, params);
  }

  /** In queue order. */
  page(selection: Selection, offset: number, limit: number): TaskRecord[] {
    const [selected, params] = placesOfSelected(selection);
    const sql = `SELECT tasks.* FROM (${selected} ORDER BY priority, position LIMIT ? OFFSET ?) AS page
      CROSS JOIN tasks USING (id) ORDER BY page.priority, page.position`;
    return this.#sql.all<Row>(sql, params, limit, offset).map(toRecord);
  }

  /** Cancelled tasks whose partial files may still exist. */
  undiscarded(): TaskRecord[] {
    return this.#sql
      .all<Row>(`SELECT * FROM tasks WHERE state = 'cancelled' AND checkpoint IS NOT NULL`)
      .map(toRecord);
  }

  /**
   * An unfinished task holds its path, even while its removal can be undone. So does a finished
   * one against those added with it.
   */
  isPathHeld(path: string, against: TaskRecord): boolean {
    const holder = this.#sql.get(
      `SELECT 1 FROM tasks INDEXED BY tasksByPath
       WHERE path = ? AND id != ? AND (
         state = 'running' OR checkpoint IS NOT NULL OR
         (state = 'done' AND (createdAt = ? OR (groupId = ? AND groupId != ${NO_GROUP}))))
       UNION ALL SELECT 1 FROM removedTasks WHERE heldPath = ?`,
      path,
      against.id,
      against.createdAt,
      against.groupId,
      path,
    );
    return holder !== undefined;
  }

  headOfLane(lane: string): LaneHead | undefined {
    return this.#head('=', lane);
  }

  /** Steps from lane to lane through the index, whatever their lengths. */
  headOfLaneAfter(lane: string): LaneHead | undefined {
    return this.#head('>', lane);
  }

  #head(comparison: '=' | '>', lane: string): LaneHead | undefined {
    // A bare parameter makes SQLite plan the query anew at each call.
    return this.#sql.get(
      `SELECT id, lane, kind, groupId, queue, host, priority, position FROM tasks INDEXED BY tasksReady
       WHERE ${READY} AND lane ${comparison} (? || '') ORDER BY lane, priority, position LIMIT 1`,
      lane,
    );
  }

  nextRetryAt(): number | undefined {
    const sql = 'SELECT retryAt FROM tasks WHERE retryAt > 0 ORDER BY retryAt LIMIT 1';
    return this.#sql.column<number>(sql)[0];
  }

  dueForRetry(now: number): { id: number; lane: string }[] {
    return this.#sql.all('SELECT id, lane FROM tasks WHERE retryAt > 0 AND retryAt <= ?', now);
  }

  /** The position nearest below `position` among tasks of a priority. */
  positionBefore(priority: number, position: number): number | undefined {
    return this.#sql.column<number>(
      'SELECT position FROM tasks WHERE priority = ? AND position < ? ORDER BY position DESC LIMIT 1',
      priority,
      position,
    )[0];
  }

  positionAfter(priority: number, position: number): number | undefined {
    return this.#sql.column<number>(
      'SELECT position FROM tasks WHERE priority = ? AND position > ? ORDER BY position LIMIT 1',
      priority,
      position,
    )[0];
  }

  /** Opens a gap of `width` in front of `position`. */
  shiftFrom(priority: number, position: number, width: number): void {
    this.#sql.write(
      'UPDATE tasks SET position = position + ? WHERE priority = ? AND position >= ?',
      width,
      priority,
      position,
    );
    this.onChange?.();
  }
}
