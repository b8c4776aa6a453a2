import { setTimeout as sleep } from 'node:timers/promises';
import { SluiceError } from '../../../../shared/errors.ts';
import { deferred, type Deferred } from '../../../base/async/abort.ts';
import type { CommitRequest } from '../../../base/fs/commit.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';

/** This many files within the window make a burst. Fewer gain nothing from waiting for others. */
const BURST_FILES = 40;
const BURST_WINDOW_MS = 1000;
const GATHER_MS = 25;
const MAX_BATCH_FILES = 256;
const MAX_BATCH_BYTES = 8 << 20;

interface Waiting {
  file: CommitRequest;
  result: Deferred<boolean>;
}

const queues = new WeakMap<WorkerPool, CommitQueue>();

/** Commits small downloads in batches while many finish in a row, so that they share flushes. */
export class CommitQueue {
  readonly #workers: WorkerPool;
  readonly #recentTimes: number[] = [];
  #waiting: Waiting[] = [];
  #waitingBytes = 0;
  #isDraining = false;

  private constructor(workers: WorkerPool) {
    this.#workers = workers;
  }

  static of(workers: WorkerPool): CommitQueue {
    let queue = queues.get(workers);
    if (!queue) queues.set(workers, (queue = new CommitQueue(workers)));
    return queue;
  }

  /** Undefined if the caller should commit the file by itself, which also bounds the memory here. */
  offer(file: CommitRequest): Promise<boolean> | undefined {
    const now = performance.now();
    const oldest =
      this.#recentTimes.push(now) > BURST_FILES ? this.#recentTimes.shift() : undefined;
    const isBurst = oldest !== undefined && now - oldest < BURST_WINDOW_MS;
    const isFull = this.#waiting.length >= MAX_BATCH_FILES || this.#waitingBytes >= MAX_BATCH_BYTES;
    if (!isBurst || isFull) return undefined;
    const result = deferred<boolean>();
    this.#waiting.push({ file, result });
    this.#waitingBytes += file.size;
    if (!this.#isDraining) void this.#drain();
    return result.promise;
  }

  async #drain(): Promise<void> {
    this.#isDraining = true;
    while (this.#waiting.length > 0) {
      await sleep(GATHER_MS);
      const batch = this.#waiting;
      this.#waiting = [];
      this.#waitingBytes = 0;
      await this.#commit(batch).catch((error: unknown) => {
        for (const { result } of batch) result.reject(error);
      });
    }
    this.#isDraining = false;
  }

  async #commit(batch: Waiting[]): Promise<void> {
    const files = batch.map(({ file }) => file);
    for (const [index, outcome] of (await this.#workers.quick('commitFiles', files)).entries()) {
      if (typeof outcome === 'boolean') batch[index]?.result.resolve(outcome);
      else batch[index]?.result.reject(SluiceError.from(outcome));
    }
  }
}
