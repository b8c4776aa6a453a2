import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import {
  deferred,
  onAbort,
  unlessAborted,
  type Deferred,
  ignore,
} from '../../../base/async/abort.ts';
import type { OperationTable } from './protocol.ts';
import { Thread } from './thread.ts';
import { areOnLocalDisks } from './local-disk.ts';

const MAX_LEASED = 4;
const KILL_AFTER_MS = 1000;
const IDLE_MS = 20_000;

/** The engine's operations. `worker-operations.ts` fills this in, so the pool imports none of them. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merged there
export interface RegisteredOperations {}

type Operations = Pick<RegisteredOperations, keyof RegisteredOperations>;
type Input<Table extends OperationTable, Name extends keyof Table> = Parameters<Table[Name]>[0];
type Output<Table extends OperationTable, Name extends keyof Table> = Promise<
  Awaited<ReturnType<Table[Name]>>
>;

/** The source runs as it is; the bundle has the worker beside every other file. */
function defaultEntry(): URL {
  const here = import.meta.url;
  return new URL(here.endsWith('.ts') ? '../../worker.ts' : 'worker.cjs', here);
}

interface PoolOptions<Table> {
  entry?: URL;
  /** Quick operations that may block the calling thread. */
  inline?: Partial<Table>;
}

/** Threads start on first use, are replaced when they die, and end when they have been idle. */
export class WorkerPool<Table extends OperationTable = Operations> {
  readonly #entry: URL;
  readonly #inline: Partial<Table>;
  readonly #leased = new Set<Thread>();
  #idle: Thread[] = [];
  #shared: Thread | undefined;
  #leaseEnded: Deferred<void> | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #keepers = 0;
  #closed = false;

  constructor({ entry = defaultEntry(), inline = {} }: PoolOptions<Table> = {}) {
    this.#inline = inline;
    this.#entry = entry;
  }

  /**
   * For a few system calls in a row. All callers share one thread, and nothing cancels it.
   * The trip there costs more than the calls, so an `inline` operation runs on this thread
   * when the `folders` that it works in are on disks that cannot hang.
   */
  async quick<Name extends keyof Table & string>(
    name: Name,
    input: Input<Table, Name>,
    folders: string | string[] = [],
  ): Output<Table, Name> {
    const inline = this.#inline[name];
    const runsHere = inline && (await this.runsInline(name, folders));
    const output = runsHere ? inline(input, ignore) : this.#sharedThread().call(name, input);
    return (await output) as Awaited<ReturnType<Table[Name]>>;
  }

  /** Whether `quick` would run the operation on this thread. */
  async runsInline(name: keyof Table, folders: string | string[] = []): Promise<boolean> {
    return name in this.#inline && (await areOnLocalDisks([folders].flat()));
  }

  #sharedThread(): Thread {
    if (!this.#shared?.alive) this.#shared = this.#spawn();
    this.#idleTimer?.refresh();
    return this.#shared;
  }

  /** Starts threads for work that is about to come, while the caller is still busy preparing it. */
  prestart(count: number): void {
    while (this.#idle.length + this.#leased.size < count) this.#idle.push(this.#spawn());
  }

  /**
   * Until the returned function is called, one idle thread and the shared one stay. For work that
   * comes seldom, and costs less than starting a thread.
   */
  keepWarm(): () => void {
    this.#keepers++;
    return () => {
      this.#keepers--;
      if (!this.#closed) this.#idleTimer?.refresh();
    };
  }

  /** For long work, on a thread of its own, which is killed if it ignores the signal. */
  async run<Name extends keyof Table & string>(
    name: Name,
    input: Input<Table, Name>,
    signal: AbortSignal,
  ): Output<Table, Name> {
    signal.throwIfAborted();
    while (this.#leased.size >= MAX_LEASED) {
      await unlessAborted((this.#leaseEnded ??= deferred()).promise, signal);
    }
    this.#idle = this.#idle.filter(({ alive }) => alive);
    const thread = this.#idle.pop() ?? this.#spawn();
    this.#leased.add(thread);
    thread.setStopping(false);
    let killTimer: NodeJS.Timeout | undefined;
    const stopListening = onAbort(signal, () => {
      thread.setStopping(true);
      killTimer = setTimeout(() => void thread.kill(), KILL_AFTER_MS);
    });
    try {
      return (await thread.call(name, input)) as Awaited<ReturnType<Table[Name]>>;
    } catch (error) {
      signal.throwIfAborted();
      throw error;
    } finally {
      stopListening();
      clearTimeout(killTimer);
      this.#endLease(thread);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#idleTimer);
    const threads = [...this.#leased, ...this.#idle, ...(this.#shared ? [this.#shared] : [])];
    await Promise.all(threads.map((thread) => thread.kill()));
  }

  #spawn(): Thread {
    if (this.#closed) throw new SluiceError('engine-closed', msg('engine.closing'));
    this.#idleTimer ??= setTimeout(() => this.#endIdleThreads(), IDLE_MS).unref();
    return new Thread(this.#entry);
  }

  #endLease(thread: Thread): void {
    this.#leased.delete(thread);
    this.#idle.push(thread);
    if (!this.#closed) this.#idleTimer?.refresh();
    this.#leaseEnded?.resolve();
    this.#leaseEnded = undefined;
  }

  #endIdleThreads(): void {
    const kept = Math.min(this.#keepers, 1);
    for (const thread of this.#idle.splice(kept)) void thread.kill();
    if (kept > 0) return;
    if (this.#shared?.busy) this.#idleTimer?.refresh();
    else void this.#shared?.kill();
  }
}
