import type { ErrorInfo } from '../../../../shared/errors.ts';
import type { HistoryEntry } from '../../../../shared/task.ts';
import type { Connection } from './connection.ts';
import { idRanges, type IdRange } from './id-ranges.ts';
import { foldForSearch, isAscii } from './search-text.ts';

const RANGE_SIZE = 2000;
const HAS_WORD = `(source LIKE ? ESCAPE '\\' OR name LIKE ? ESCAPE '\\' OR foldedText LIKE ? ESCAPE '\\')`;

type Outcome = [finishedAt: number, failures: 0 | 1, bytesDone: number];
type StoredEntry = Omit<HistoryEntry, 'error'> & { error: string | null };

/** How tasks ended. Entries outlive their tasks. */
export class HistoryRepository {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  add(entry: Omit<HistoryEntry, 'id'>): void {
    const text = `${entry.name} ${entry.source}`;
    this.#sql.write(
      `INSERT INTO history (kind, source, name, path, bytes, state, error, finishedAt, foldedText)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      entry.kind,
      entry.source,
      entry.name,
      entry.path,
      entry.bytes,
      entry.state,
      entry.error && JSON.stringify(entry.error),
      entry.finishedAt,
      isAscii(text) ? null : foldForSearch(text),
    );
  }

  get(id: number): HistoryEntry | undefined {
    return this.entries([id, id], [], 0, 1)[0];
  }

  /** Newest first. */
  ranges(): Iterable<IdRange> {
    return idRanges(this.#sql, 'history', RANGE_SIZE);
  }

  /** Newest first. */
  entries(range: IdRange, words: string[], offset: number, limit: number): HistoryEntry[] {
    const [where, params] = whereMatching(range, words);
    const rows = this.#sql.all<StoredEntry>(
      `SELECT id, kind, source, name, path, bytes, state, error, finishedAt
       FROM history ${where} ORDER BY id DESC LIMIT ? OFFSET ?`,
      params,
      limit,
      offset,
    );
    return rows.map((row) => ({
      ...row,
      error: JSON.parse(row.error ?? 'null') as ErrorInfo | null,
    }));
  }

  /** What totals are made of. Parsing one text is much quicker than taking rows from the driver. */
  outcomes(range: IdRange, words: string[]): Outcome[] {
    const [where, params] = whereMatching(range, words);
    const [json = '[]'] = this.#sql.column<string>(
      `SELECT json_group_array(json_array(finishedAt, state = 'failed', iif(state = 'done', bytes, 0)))
       FROM history ${where}`,
      params,
    );
    return JSON.parse(json) as Outcome[];
  }

  delete(range: IdRange): void {
    this.#sql.write('DELETE FROM history WHERE id BETWEEN ? AND ?', range);
  }
}

function whereMatching(range: IdRange, words: string[]): [string, unknown[]] {
  const conditions = ['id BETWEEN ? AND ?', ...words.map(() => HAS_WORD)];
  const patterns = words.map((word) => `%${word.replace(/[\\%_]/g, '\\$&')}%`);
  return [
    `WHERE ${conditions.join(' AND ')}`,
    [...range, ...patterns.flatMap((pattern) => [pattern, pattern, pattern])],
  ];
}
