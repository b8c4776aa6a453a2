import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { Side, SyncChange, SyncRun } from '../../../../../shared/sync.ts';
import type { Entry, Stamp } from '../../../backends/location.ts';
import type { Connection } from '../../../core/store/connection.ts';

const RUNS_KEPT = 200;

// These are stored as JSON: add fields, but never change what one means.

/** A change, made or intended, with what it takes to undo it. */
export interface Change extends SyncChange {
  /** What the run left at the path, or meant to. Only a `stamp` has the mode. */
  made?: Pick<Entry, 'size' | 'mtimeMs' | 'linkTarget' | 'mode'> | undefined;
  /** The folder of versions that holds what was there before. */
  batch?: string | undefined;
  /** The time and mode from before a stamp, or of a removed folder. */
  stamp?: Stamp | undefined;
}

export type FolderTime = [side: Side, path: string, mtimeMs: number];

export interface StoredRun extends SyncRun {
  taskId: number;
  /** Whether the keys of the baseline ignored case. */
  foldsCase: boolean;
  /** Unknown after a kill. */
  endedAt?: number | undefined;
  /** It went through its whole plan, so only the files with an error are left to do. */
  reachedEnd?: boolean | undefined;
  /** Of an undo: the run that it took back. */
  undoes?: number | undefined;
}

export function madeOf({ size, mtimeMs, linkTarget }: Entry): NonNullable<Change['made']> {
  return { size, mtimeMs, linkTarget };
}

/** The history of runs. */
export class Runs {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  /** Newest first. */
  list(pairId?: number, limit = RUNS_KEPT): StoredRun[] {
    const rows = this.#sql.all<{ id: number; run: string }>(
      `SELECT id, run FROM syncRuns ${pairId === undefined ? '' : 'WHERE bondId = ?'}
       ORDER BY id DESC LIMIT ?`,
      ...(pairId === undefined ? [limit] : [pairId, limit]),
    );
    return rows.map(({ id, run }) => ({ ...(JSON.parse(run) as StoredRun), id }));
  }

  find(id: number): StoredRun | undefined {
    const [run] = this.#sql.column<string>('SELECT run FROM syncRuns WHERE id = ?', id);
    return run === undefined ? undefined : { ...(JSON.parse(run) as StoredRun), id };
  }

  require(id: number): StoredRun {
    const run = this.find(id);
    if (!run) throw new SluiceError('unknown-item', msg('sync.unknownRun', { id }));
    return run;
  }

  add(pairId: number, run: Omit<StoredRun, 'id'>): StoredRun {
    const text = JSON.stringify(run);
    const id = this.#sql.write('INSERT INTO syncRuns (bondId, run) VALUES (?, ?)', pairId, text);
    return { ...run, id };
  }

  save({ id, ...run }: StoredRun): void {
    this.#sql.write('UPDATE syncRuns SET run = ? WHERE id = ?', JSON.stringify(run), id);
  }

  delete(id: number): void {
    for (const table of ['syncChanges', 'syncIntents', 'syncFolderTimes'])
      this.#sql.write(`DELETE FROM ${table} WHERE runId = ?`, id);
    this.#sql.write('DELETE FROM syncRuns WHERE id = ?', id);
  }

  /** For a run that did nothing. The next run gets its number, so that the history has no gaps. */
  withdraw(id: number): void {
    this.delete(id);
    const query = `UPDATE sqlite_sequence SET seq = seq - 1 WHERE name = 'syncRuns' AND seq = ?`;
    this.#sql.write(query, id);
  }

  deleteOldest(pairId: number): void {
    const expired = this.#sql.column<number>(
      `SELECT id FROM syncRuns WHERE bondId = ? ORDER BY id DESC LIMIT -1 OFFSET ${RUNS_KEPT}`,
      pairId,
    );
    for (const id of expired) this.delete(id);
  }

  countChanges(runId: number): number {
    const query = 'SELECT coalesce(max(end), 0) FROM syncChanges WHERE runId = ?';
    return this.#sql.column<number>(query, runId)[0] ?? 0;
  }

  addChanges(runId: number, changes: Change[]): void {
    const start = this.countChanges(runId);
    const row = [runId, start, start + changes.length, JSON.stringify(changes)];
    if (changes.length > 0) this.#sql.write('INSERT INTO syncChanges VALUES (?, ?, ?, ?)', ...row);
  }

  changes(runId: number, offset: number, limit: number): Change[] {
    const rows = this.#sql.all<{ start: number; changes: string }>(
      'SELECT start, changes FROM syncChanges WHERE runId = ? AND end > ? AND start < ? ORDER BY end',
      ...[runId, offset, offset + limit],
    );
    const first = offset - (rows[0]?.start ?? 0);
    return rows
      .flatMap(({ changes }) => JSON.parse(changes) as Change[])
      .slice(first, first + limit);
  }

  intents(runId: number): Change[] {
    const [text] = this.#sql.column<string>(
      'SELECT intents FROM syncIntents WHERE runId = ?',
      runId,
    );
    return JSON.parse(text ?? '[]') as Change[];
  }

  /** Replaces the run's intents, and saves the run. */
  saveIntents(run: StoredRun, intents: Change[]): void {
    if (intents.length > 0)
      this.#sql.write('REPLACE INTO syncIntents VALUES (?, ?)', run.id, JSON.stringify(intents));
    else if (run.unconfirmed) this.#sql.write('DELETE FROM syncIntents WHERE runId = ?', run.id);
    run.unconfirmed = intents.length > 0 ? intents.length : undefined;
    this.save(run);
  }

  /** The runs of a pair that still have intents. */
  interrupted(pairId: number): StoredRun[] {
    const query = 'SELECT id FROM syncRuns JOIN syncIntents ON runId = id WHERE bondId = ?';
    return this.#sql.column<number>(query, pairId).map((id) => this.require(id));
  }

  addFolderTimes(runId: number, times: FolderTime[]): void {
    if (times.length > 0)
      this.#sql.write('INSERT INTO syncFolderTimes VALUES (?, ?)', runId, JSON.stringify(times));
  }

  /** Oldest first. A run that was resumed may name a folder twice. */
  folderTimes(runId: number): FolderTime[] {
    return this.#sql
      .column<string>('SELECT times FROM syncFolderTimes WHERE runId = ? ORDER BY rowid', runId)
      .flatMap((times) => JSON.parse(times) as FolderTime[]);
  }
}
