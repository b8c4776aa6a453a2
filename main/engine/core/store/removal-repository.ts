import type { Connection } from './connection.ts';
import type { TaskRecord } from './task-record.ts';

/** Tasks that have left the list but can still be brought back, with their partial data. */
export class RemovalRepository {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  add(removalId: number, task: TaskRecord): void {
    this.#sql.write(
      'INSERT INTO removedTasks VALUES (?, ?, ?, ?, ?)',
      removalId,
      task.id,
      task.groupId,
      task.checkpoint === null ? null : task.path,
      JSON.stringify(task),
    );
  }

  removalIds(): number[] {
    return this.#sql.column('SELECT DISTINCT removalId FROM removedTasks');
  }

  tasksOf(removalId: number, limit: number): TaskRecord[] {
    const sql = 'SELECT record FROM removedTasks WHERE removalId = ? LIMIT ?';
    const records = this.#sql.column<string>(sql, removalId, limit);
    return records.map((record) => JSON.parse(record) as TaskRecord);
  }

  delete(removalId: number, taskId: number): void {
    const sql = 'DELETE FROM removedTasks WHERE removalId = ? AND taskId = ?';
    this.#sql.write(sql, removalId, taskId);
  }
}
