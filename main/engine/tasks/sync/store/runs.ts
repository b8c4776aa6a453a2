import { SluiceError } from '../../../../../shared/errors.ts';
import type { SyncChange, SyncRun } from '../../../../../shared/sync.ts';
import type { Entry, Stamp } from '../../../backends/location.ts';
import type { Connection } from '../../../core/store/connection.ts';

const RUNS_KEPT = 200;

/** A change with what it takes to undo it. Stored: add fields, but never change what one means. */
export interface Done extends SyncChange {
  /** What the run left at the path. */
  made?: Pick<Entry, 'size' | 'mtimeMs' | 'linkTarget'> | undefined;
  /** The folder of versions that holds what was there before. */
  batch?: string | undefined;
  /** The time and mode from before a stamp, or of a removed folder. */
  stamp?: Stamp | undefined;
}

export function madeOf({ size, mtimeMs, linkTarget }: Entry): Done['made'] {
  return { size, mtimeMs, linkTarget };
}

export interface StoredRun extends SyncRun {
  taskId: number;
  /** Whether the keys of the agreed state ignored case. */
  foldsCase: boolean;
}

/** The history of runs. */
export class Runs {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  /** Newest first. */
  list(bondId?: number, limit = RUNS_KEPT): StoredRun[] {
    const rows = this.#sql.all<{ id: number; run: string }>(
      `SELECT id, run FROM syncRuns ${bondId === undefined ? '' : 'WHERE bondId = ?'}
       ORDER BY id DESC LIMIT ?`,
      ...(bondId === undefined ? [limit] : [bondId, limit]),
    );
    return rows.map(({ id, run }) => ({ ...(JSON.parse(run) as StoredRun), id }));
  }

  find(id: number): StoredRun | undefined {
    const [run] = this.#sql.column<string>('SELECT run FROM syncRuns WHERE id = ?', id);
    return run === undefined ? undefined : { ...(JSON.parse(run) as StoredRun), id };
  }

  require(id: number): StoredRun {
    const run = this.find(id);
    if (!run) throw new SluiceError('unknown-item', `There is no sync run ${id}.`);
    return run;
  }

  add(bondId: number, run: Omit<StoredRun, 'id'>): StoredRun {
    const expired = this.#sql.column<number>(
      `SELECT id FROM syncRuns WHERE bondId = ? ORDER BY id DESC LIMIT -1 OFFSET ${RUNS_KEPT - 1}`,
      bondId,
    );
    for (const id of expired) {
      this.#sql.write('DELETE FROM syncChanges WHERE runId = ?', id);
      this.#sql.write('DELETE FROM syncRuns WHERE id = ?', id);
    }
    const text = JSON.stringify(run);
    const id = this.#sql.write('INSERT INTO syncRuns (bondId, run) VALUES (?, ?)', bondId, text);
    return { ...run, id };
  }

  save({ id, ...run }: StoredRun): void {
    this.#sql.write('UPDATE syncRuns SET run = ? WHERE id = ?', JSON.stringify(run), id);
  }

  countChanges(runId: number): number {
    const query = 'SELECT coalesce(max(end), 0) FROM syncChanges WHERE runId = ?';
    return this.#sql.column<number>(query, runId)[0] ?? 0;
  }

  addChanges(runId: number, changes: Done[]): void {
    const start = this.countChanges(runId);
    const row = [runId, start, start + changes.length, JSON.stringify(changes)];
    this.#sql.write('INSERT INTO syncChanges VALUES (?, ?, ?, ?)', ...row);
  }

  changes(runId: number, offset: number, limit: number): Done[] {
    const rows = this.#sql.all<{ start: number; changes: string }>(
      'SELECT start, changes FROM syncChanges WHERE runId = ? AND end > ? AND start < ? ORDER BY end',
      ...[runId, offset, offset + limit],
    );
    const first = offset - (rows[0]?.start ?? 0);
    return rows.flatMap(({ changes }) => JSON.parse(changes) as Done[]).slice(first, first + limit);
  }
}
