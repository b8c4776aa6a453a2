import type { ErrorInfo } from '../../../shared/errors.ts';
import type { HistoryEntry } from '../../../shared/task.ts';
import type { Connection } from './connection.ts';

/** How tasks ended. Entries outlive their tasks. */
export class HistoryRepository {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  add(entry: Omit<HistoryEntry, 'id'>): void {
    this.#sql.write(
      `INSERT INTO history (kind, source, name, path, bytes, state, error, finishedAt)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
      entry.kind,
      entry.source,
      entry.name,
      entry.path,
      entry.bytes,
      entry.state,
      entry.error && JSON.stringify(entry.error),
      entry.finishedAt,
    );
  }

  page(offset: number, limit: number): { total: number; entries: HistoryEntry[] } {
    const rows = this.#sql.all<Omit<HistoryEntry, 'error'> & { error: string | null }>(
      'SELECT * FROM history ORDER BY id DESC LIMIT ? OFFSET ?',
      limit,
      offset,
    );
    return {
      total: this.#sql.column<number>('SELECT count(*) FROM history')[0] ?? 0,
      entries: rows.map((row) => ({
        ...row,
        error: JSON.parse(row.error ?? 'null') as ErrorInfo | null,
      })),
    };
  }
}
