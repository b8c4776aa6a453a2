import { open } from 'node:fs/promises';
import type { Statement } from 'better-sqlite3';
import type { SluiceError } from '../../../../shared/errors.ts';
import { coalesce } from '../../../base/async/concurrency.ts';
import { deferred, type Deferred } from '../../../base/async/abort.ts';
import { toStoreError } from './open-database.ts';
import type { Database } from '../../../base/fs/sqlite.ts';

const COMMIT_DELAY_MS = 100;

/** Runs statements and gathers writes into shared transactions. */
export class Connection {
  /** Called when writes were rolled back, so what is held in memory is ahead of the database. */
  onWritesLost: ((error: SluiceError) => void) | undefined;

  readonly #database: Database;
  readonly #statements = new Map<string, Statement>();
  /** Set while a transaction is open. */
  #commitTimer: NodeJS.Timeout | undefined;
  #commitSoon: Deferred<void> | undefined;
  #lastLoss: SluiceError | undefined;

  constructor(database: Database) {
    this.#database = database;
  }

  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- SQL has no types to infer from
  get<Row>(sql: string, ...params: unknown[]): Row | undefined {
    return this.#prepare(sql).get(...params) as Row | undefined;
  }

  all<Row>(sql: string, ...params: unknown[]): Row[] {
    return this.#prepare(sql).all(...params) as Row[];
  }

  /** The first column of every row. */
  column<Value>(sql: string, ...params: unknown[]): Value[] {
    return this.#prepare(sql)
      .pluck()
      .all(...params) as Value[];
  }

  /** Visible to reads at once, and committed within 100 ms. Returns the last inserted row's id. */
  write(sql: string, ...params: unknown[]): number {
    try {
      if (!this.#commitTimer) {
        this.#prepare('BEGIN').run();
        this.#commitTimer = setTimeout(() => this.#commit(), COMMIT_DELAY_MS);
      }
      return Number(this.#prepare(sql).run(...params).lastInsertRowid);
    } catch (error) {
      if (!this.#database.open) throw error;
      throw this.#rollBack(error);
    }
  }

  /** For writers that have no caller to tell: `onWritesLost` has already reported a failure. */
  unlessLost(writes: () => void): void {
    try {
      writes();
    } catch (error) {
      if (error !== this.#lastLoss) throw error;
    }
  }

  /** Resolves once the writes so far would survive the death of this process. */
  committed(): Promise<void> {
    if (!this.#commitTimer) return Promise.resolve();
    if (!this.#commitSoon) {
      this.#commitSoon = deferred();
      setImmediate(() => this.#commit());
    }
    return this.#commitSoon.promise;
  }

  /**
   * Resolves once they would survive a power cut too. SQLite's own `synchronous = FULL` would
   * make the event loop wait for the disk; flushing its log from the thread pool does not.
   */
  readonly durable = coalesce(async () => {
    await this.committed();
    if (!this.#database.open) return;
    const log = await open(`${this.#database.name}-wal`, 'r+');
    await log.datasync().finally(() => log.close());
  });

  close(): void {
    this.#commit();
    this.#database.close();
  }

  #prepare(sql: string): Statement {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#database.prepare(sql)));
    return statement;
  }

  #commit(): void {
    clearTimeout(this.#commitTimer);
    this.#commitTimer = undefined;
    try {
      if (this.#database.inTransaction) this.#prepare('COMMIT').run();
    } catch (error) {
      this.#rollBack(error);
    }
    this.#commitSoon?.resolve();
    this.#commitSoon = undefined;
  }

  #rollBack(cause: unknown): SluiceError {
    const error = toStoreError(cause, this.#database.name);
    clearTimeout(this.#commitTimer);
    this.#commitTimer = undefined;
    if (this.#database.inTransaction) this.#database.exec('ROLLBACK');
    this.#commitSoon?.reject(error);
    this.#commitSoon = undefined;
    this.#lastLoss = error;
    this.onWritesLost?.(error);
    return error;
  }
}
