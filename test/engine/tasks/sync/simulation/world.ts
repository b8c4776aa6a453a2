import { openSqlite } from '../../../../../main/base/fs/sqlite.ts';
import { MIGRATIONS } from '../../../../../main/engine/core/store/migrations/index.ts';
import { createRunner } from '../../../../../main/engine/tasks/sync/runner.ts';
import type { SyncSpec } from '../../../../../main/engine/tasks/sync/spec.ts';
import { Runs } from '../../../../../main/engine/tasks/sync/store/runs.ts';
import { SluiceError } from '../../../../../shared/errors.ts';
import { both, type Both } from '../../../../../shared/sync.ts';
import { FaultyLocation } from './faulty-location.ts';
import type { MemoryDisk } from './memory-disk.ts';

const TABLES = ['Bonds', 'Folders', 'Runs', 'Changes', 'Conflicts', 'Intents', 'FolderTimes'];
const forEver = () => new Promise<void>(() => undefined);
const nothing = () => undefined;

const database = openSqlite(':memory:');
for (const migration of MIGRATIONS) database.exec(migration);
const statements = new Map();

function prepared(sql: string, pluck = false) {
  const key = `${pluck} ${sql}`;
  if (!statements.has(key))
    statements.set(key, pluck ? database.prepare(sql).pluck() : database.prepare(sql));
  return statements.get(key);
}

function execute(...sqls: string[]): void {
  for (const sql of sqls) prepared(sql).run();
}

/** A `Connection` whose writes are safe from a kill once committed, and from a power cut once durable. */
function connect(isDead: () => boolean) {
  const barrier = (...sqls: string[]) =>
    isDead() ? forEver() : Promise.resolve(execute(...sqls, 'SAVEPOINT committed'));
  return {
    get: (sql: string, ...params: unknown[]) => prepared(sql).get(...params),
    all: (sql: string, ...params: unknown[]) => prepared(sql).all(...params),
    column: (sql: string, ...params: unknown[]) => prepared(sql, true).all(...params),
    write: (sql: string, ...params: unknown[]) =>
      isDead() ? 0 : Number(prepared(sql).run(...params).lastInsertRowid),
    committed: () => barrier('RELEASE committed'),
    durable: () => barrier('COMMIT', 'BEGIN'),
  };
}

/** What a fault can do to the run that it strikes. */
export interface Victim {
  locations: Both<FaultyLocation>;
  /** Ends the run at once. The database keeps its writes up to the named point. */
  kill(keeps: 'all' | 'committed' | 'durable'): void;
}

export interface Fault {
  /** How many operations succeed first. If the run has fewer, the fault strikes after it. */
  after: number;
  strike(victim: Victim): void;
}

export interface RunResult {
  taskId: number;
  killed: boolean;
  error: SluiceError | undefined;
  operations: number;
  foldersListed: number;
}

/** Two disks and a database in memory, on which the real sync runner works. One exists at a time. */
export class World {
  readonly disks: Both<MemoryDisk>;
  readonly runs = new Runs(connect(() => false) as never);
  /** Whether the planner takes the disks for local ones. */
  readonly isLocal: boolean;
  #lastTaskId = 0;

  constructor(disks: Both<MemoryDisk>, isLocal: boolean) {
    this.disks = disks;
    this.isLocal = isLocal;
    if (database.inTransaction) execute('ROLLBACK');
    execute(...TABLES.map((table) => `DELETE FROM sync${table}`));
  }

  async run(spec: SyncSpec, fault?: Fault, taskId = ++this.#lastTaskId): Promise<RunResult> {
    const result: RunResult = {
      taskId,
      killed: false,
      error: undefined,
      operations: 0,
      foldersListed: 0,
    };
    let onKilled = nothing as () => void;
    const killed = new Promise<void>((resolve) => (onKilled = resolve));
    const beforeOperation = () => {
      if (!result.killed && result.operations++ === fault?.after) fault.strike(victim);
      return result.killed ? forEver() : undefined;
    };
    const victim: Victim = {
      locations: both((side) =>
        Object.assign(new FaultyLocation(spec.folders[side], this.disks[side], beforeOperation), {
          isLocal: this.isLocal,
        }),
      ),
      kill(keeps) {
        result.killed = true;
        if (keeps === 'committed') execute('ROLLBACK TO committed');
        if (keeps === 'durable') execute('ROLLBACK', 'BEGIN');
        onKilled();
      },
    };
    const services = {
      home: '/home',
      store: { sql: connect(() => result.killed) },
      events: { emit: nothing },
      log: { debug: nothing, info: nothing },
      shared: (create: () => unknown) => create(),
      locationAt: (address: string) =>
        victim.locations[address === spec.folders.left ? 'left' : 'right'],
    };
    const context = {
      task: { id: taskId, spec, failures: 0, bytes: 0, totalBytes: null, checkpoint: null },
      signal: new AbortController().signal,
      throttle: {
        limited: false,
        take: (bytes: number) => bytes,
        tryTake: (bytes: number) => bytes,
      },
      save: () => Promise.resolve(),
      ...{ setPhase: nothing, setProgress: nothing, addBytes: nothing, claimPath: nothing },
      ...{ log: nothing, notify: nothing },
    };

    execute('BEGIN', 'SAVEPOINT committed');
    const running = createRunner(services as never).run(context as never);
    await Promise.race([running, killed]).catch((error: unknown) => {
      if (!(error instanceof SluiceError) || error.code === 'internal') throw error;
      result.error = error;
    });
    if (fault && result.operations <= fault.after) {
      // A task that has ended is committed.
      execute('RELEASE committed', 'SAVEPOINT committed');
      fault.strike(victim);
    }
    execute('COMMIT');
    result.foldersListed =
      victim.locations.left.foldersListed + victim.locations.right.foldersListed;
    return result;
  }
}
