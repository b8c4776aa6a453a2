import type { ByteRange } from '../../../../shared/task.ts';
import type { Connection } from './connection.ts';

export class SegmentRepository {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  of(taskId: number): ByteRange[] {
    return this.#sql.all('SELECT start, end FROM segments WHERE taskId = ? ORDER BY start', taskId);
  }

  replace(taskId: number, segments: readonly ByteRange[]): void {
    this.#sql.write('DELETE FROM segments WHERE taskId = ?', taskId);
    for (const { start, end } of segments) {
      this.#sql.write('INSERT INTO segments VALUES (?, ?, ?)', taskId, start, end);
    }
  }
}
