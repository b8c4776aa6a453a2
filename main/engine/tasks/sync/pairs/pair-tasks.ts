import type { RunOptions } from '../../../../../shared/api/sync.ts';
import type { PairStatus, SyncPair } from '../../../../../shared/sync.ts';
import { deferred, ignore, type Deferred } from '../../../../base/async/abort.ts';
import type { Queue } from '../../../queue/queue.ts';
import type { Services } from '../../../core/services.ts';
import { addSyncTask } from '../create.ts';
import { allPairs } from '../store/saved-pairs.ts';

interface PairTask {
  id: number;
  state: string;
}

/** Gives each saved pair one unfinished task at most, and one more run for triggers meanwhile. */
export class PairTasks {
  readonly #services: Services;
  readonly #queue: Queue;
  readonly #again = new Map<number, RunOptions>();
  readonly #whenIdle = new Map<number, Deferred<void>>();
  /** Decisions are made one after another, so two triggers cannot both find no task. */
  #last: Promise<unknown> = Promise.resolve();

  constructor(services: Services, queue: Queue) {
    this.#services = services;
    this.#queue = queue;
    const stopListening = services.events.on('tasks.ended', (tasks) => {
      if (!tasks.some(({ kind }) => kind === 'sync')) return;
      services.events.emit('sync.changed', {});
      this.#inOrder(() => this.#followUp()).catch(ignore);
    });
    services.onClose(stopListening);
  }

  unfinished(pairId: number): PairStatus['task'] {
    const isUnfinished = ({ state }: PairTask) => ['waiting', 'running', 'paused'].includes(state);
    return (this.#tasksOf(pairId).find(isUnfinished) as PairStatus['task'] | undefined) ?? null;
  }

  latestId(pairId: number): number | null {
    return this.#tasksOf(pairId).at(-1)?.id ?? null;
  }

  /** The user's own trigger also ends a pause. A schedule or a change does not. */
  trigger(pair: SyncPair, options: RunOptions): Promise<void> {
    return this.#inOrder(() => this.#trigger(pair, options));
  }

  /** Resolves when the pair has no unfinished task. */
  idle(pairId: number): Promise<void> {
    if (!this.unfinished(pairId) && !this.#again.has(pairId)) return Promise.resolve();
    const waiting = this.#whenIdle.get(pairId) ?? deferred();
    this.#whenIdle.set(pairId, waiting);
    return waiting.promise;
  }

  /** Stops the pair's run, which has settings that no longer hold. */
  async cancel(pairId: number): Promise<void> {
    this.#again.delete(pairId);
    const task = this.unfinished(pairId);
    if (task) await this.#queue.controls.apply('cancel', { ids: [task.id] });
  }

  async #trigger(pair: SyncPair, options: RunOptions): Promise<void> {
    const { controls } = this.#queue;
    const tasks = this.#tasksOf(pair.id);
    const task = this.unfinished(pair.id);
    const spec = { folders: pair.setup, options, pairId: pair.id, requestedAt: Date.now() };
    const isByUser = options.trigger === undefined;
    if (task?.state === 'running' || (task && options.trigger === 'watch')) {
      // One run then stands for several triggers, so it scans in full. A watch's changes need a run
      // of their own, since an unfinished one may be incremental.
      const earlier = this.#again.get(pair.id);
      const next = isByUser || !earlier ? options : earlier;
      this.#again.set(pair.id, earlier ? { ...next, changedPaths: undefined } : next);
    } else if (task) {
      if (isByUser) await controls.apply('resume', { ids: [task.id] }, { spec });
    } else {
      // The pair's history has the earlier runs, so the task list needs only the latest. Removing a
      // failed task would cancel it first, which the user never did.
      const failed = tasks.findLast(({ state }) => state === 'failed');
      if (failed) await controls.apply('retry', { ids: [failed.id] }, { spec, name: pair.name });
      else await addSyncTask(spec, {}, this.#services, this.#queue, pair.name);
      const ids = tasks.filter((each) => each !== failed).map(({ id }) => id);
      if (ids.length > 0) await controls.apply('remove', { ids });
    }
    this.#services.events.emit('sync.changed', {});
  }

  async #followUp(): Promise<void> {
    for (const [pairId, options] of this.#again) {
      if (this.unfinished(pairId)) continue;
      const pair = allPairs(this.#services.store.sql).find(({ id }) => id === pairId);
      const wasCancelled = this.#tasksOf(pairId).at(-1)?.state === 'cancelled';
      try {
        if (pair && !wasCancelled) await this.#trigger(pair, options);
      } finally {
        this.#again.delete(pairId);
      }
    }
    for (const [pairId, waiting] of this.#whenIdle) {
      if (this.unfinished(pairId)) continue;
      this.#whenIdle.delete(pairId);
      waiting.resolve();
    }
  }

  #inOrder(work: () => Promise<void>): Promise<void> {
    const result = this.#last.then(work);
    this.#last = result.catch(ignore);
    return result;
  }

  #tasksOf(pairId: number): PairTask[] {
    return this.#services.store.sql.all(
      `SELECT id, state FROM tasks WHERE kind = 'sync' AND spec ->> 'pairId' = ? ORDER BY id`,
      pairId,
    );
  }
}
