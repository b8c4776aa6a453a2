import type { TaskState } from '../../../../shared/task.ts';
import type { Connection } from './connection.ts';
import type { IdRange } from './id-ranges.ts';
import type { TaskRecord } from './task-record.ts';

const COLUMNS = [
  'id',
  'kind',
  'groupId',
  'state',
  'priority',
  'position',
  'changedAt',
  'totalBytes',
  'source',
  'name',
  'path',
] as const;

export type TaskSummary = Pick<TaskRecord, (typeof COLUMNS)[number]>;

const AS_JSON = `json_object(${COLUMNS.map((column) => `'${column}', ${column}`).join()})`;

/** Reads the few columns that lists sort and search by. */
export class TaskSummaries {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  inRange([first, last]: IdRange): TaskSummary[] {
    return this.#read('tasks WHERE id BETWEEN ? AND ?', first, last);
  }

  of(ids: number[]): TaskSummary[] {
    return this.#read('tasks WHERE id IN (SELECT value FROM json_each(?))', JSON.stringify(ids));
  }

  /** The next to run, or of an ended state the last in the queue. */
  topOf(state: TaskState, limit: number): TaskSummary[] {
    const way = ['done', 'failed', 'cancelled'].includes(state) ? 'DESC' : 'ASC';
    const order = `ORDER BY priority ${way}, position ${way}`;
    return this.#read(`(SELECT * FROM tasks WHERE state = ? ${order} LIMIT ?)`, state, limit);
  }

  /** Parsing one text is much quicker than taking each value from the driver. */
  #read(source: string, ...params: unknown[]): TaskSummary[] {
    const sql = `SELECT json_group_array(${AS_JSON}) FROM ${source}`;
    return JSON.parse(this.#sql.column<string>(sql, ...params)[0] ?? '[]') as TaskSummary[];
  }
}
