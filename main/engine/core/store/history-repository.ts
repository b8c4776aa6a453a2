import type { ErrorInfo } from '../../../../shared/errors.ts';
import type { HistoryEntry } from '../../../../shared/task.ts';
import type { Connection } from './connection.ts';
import { idRanges, type IdRange } from './id-ranges.ts';
import { foldForSearch, isAscii } from './search-text.ts';

const BLOCK_SIZE = 2048;
/** About 30 MB. Older blocks are read again for every search. */
const MAX_CACHED_BLOCKS = 128;
const CACHE_IDLE_MS = 300_000;

/** What a search and its totals need from a range of entries, oldest first. */
export interface HistoryBlock {
  ids: number[];
  /** The name and the source, folded for searching. */
  texts: string[];
  finishedAt: number[];
  failed: (0 | 1)[];
  bytesDone: number[];
}

type StoredEntry = Omit<HistoryEntry, 'error'> & { error: string | null };

/** How tasks ended. Entries outlive their tasks. */
export class HistoryRepository {
  readonly #sql: Connection;
  /** By the first id of the range. */
  readonly #cache = new Map<number, HistoryBlock>();
  #cacheTimer: NodeJS.Timeout | undefined;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  add(entry: Omit<HistoryEntry, 'id'>): void {
    const text = `${entry.name} ${entry.source}`;
    const id = this.#sql.write(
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
    this.#cache.delete(id - (id % BLOCK_SIZE));
  }

  get(id: number): HistoryEntry | undefined {
    return this.entries([id])[0];
  }

  /** Newest first. */
  entries(ids: number[]): HistoryEntry[] {
    const rows = this.#sql.all<StoredEntry>(
      `SELECT id, kind, source, name, path, bytes, state, error, finishedAt
       FROM history WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id DESC`,
      JSON.stringify(ids),
    );
    return rows.map((row) => ({
      ...row,
      error: JSON.parse(row.error ?? 'null') as ErrorInfo | null,
    }));
  }

  /** Newest first. */
  ranges(): Iterable<IdRange> {
    return idRanges(this.#sql, 'history', BLOCK_SIZE);
  }

  /** Blocks stay in memory while searches keep coming, as they do while the user types. */
  block([first, last]: IdRange): HistoryBlock {
    this.#cacheTimer ??= setTimeout(() => this.#cache.clear(), CACHE_IDLE_MS).unref();
    this.#cacheTimer.refresh();
    const cached = this.#cache.get(first);
    // A rollback takes the newest entries away.
    if (cached?.ids.at(-1) === last) return cached;
    // Parsing one text is much quicker than taking rows from the driver.
    const [json = ''] = this.#sql.column<string>(
      `SELECT json_object(
         'ids', json_group_array(id),
         'texts', json_group_array(coalesce(foldedText, lower(name || ' ' || source))),
         'finishedAt', json_group_array(finishedAt),
         'failed', json_group_array(state = 'failed'),
         'bytesDone', json_group_array(iif(state = 'done', bytes, 0)))
       FROM history WHERE id BETWEEN ? AND ?`,
      first,
      last,
    );
    const block = JSON.parse(json) as HistoryBlock;
    if (cached || this.#cache.size < MAX_CACHED_BLOCKS) this.#cache.set(first, block);
    return block;
  }

  delete(range: IdRange): void {
    this.#cache.clear();
    this.#sql.write('DELETE FROM history WHERE id BETWEEN ? AND ?', range);
  }
}
