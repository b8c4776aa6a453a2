import type { RunOptions } from '../../../../../shared/api/sync.ts';
import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { PairDraft, PairStatus, SyncPair } from '../../../../../shared/sync.ts';
import { delay, ignore, unlessAborted } from '../../../../base/async/abort.ts';
import type { Queue } from '../../../queue/queue.ts';
import type { Services } from '../../../core/services.ts';
import { findFolderPair } from '../store/folder-pairs.ts';
import { countConflicts } from '../store/conflicts.ts';
import { allPairs, deletePair, requirePair, storePair } from '../store/saved-pairs.ts';
import { applySavedRetention } from '../versions/run-retention.ts';
import { PairTasks } from './pair-tasks.ts';

/** Timers stand still while the machine sleeps, so the clock is checked this often. */
const CLOCK_CHECK_MS = 60_000;

/** One cron pattern cannot say 9:00 and 17:30, so a schedule may have several, joined by `;`. */
async function nextRunAfter(schedule: string, time: number): Promise<number | null> {
  const { Cron } = await import('croner');
  const times = schedule
    .split(';')
    .flatMap((pattern) => new Cron(pattern.trim()).nextRun(new Date(time))?.getTime() ?? []);
  return times.length > 0 ? Math.min(...times) : null;
}

/** Keeps the saved pairs, and runs them on schedule and on change while the whole queue runs. */
export class SavedPairs {
  readonly #services: Services;
  readonly #tasks: PairTasks;
  readonly #automatic = new Map<number, { stop: AbortController; ended: Promise<unknown> }>();
  #active = false;

  constructor(services: Services, queue: Queue) {
    this.#services = services;
    this.#tasks = new PairTasks(services, queue);
    const follow = (): void => void this.#setActive(queue.runsEverything);
    const stopListening = services.events.on('tasks.changed', follow);
    services.onClose(() => (stopListening(), this.#setActive(false)));
    follow();
  }

  list(): Promise<PairStatus[]> {
    const { sql } = this.#services.store;
    return Promise.all(
      allPairs(sql).map(async (pair) => {
        const folders = findFolderPair(sql, pair.setup);
        return {
          ...pair,
          task: this.#tasks.unfinished(pair.id),
          lastTaskId: this.#tasks.latestId(pair.id),
          last: folders?.last ?? null,
          conflicts: folders ? countConflicts(sql, folders) : 0,
          nextRunAt: pair.schedule === null ? null : await nextRunAfter(pair.schedule, Date.now()),
        };
      }),
    );
  }

  async save(id: number | undefined, draft: PairDraft): Promise<SyncPair> {
    const { sql } = this.#services.store;
    await requireSchedule(draft.schedule);
    const before = id === undefined ? undefined : requirePair(sql, id);
    if (allPairs(sql).some((pair) => pair.id !== id && pair.name === draft.name))
      throw new SluiceError('invalid-input', msg('sync.pairNameTaken', { name: draft.name }));
    const pair = storePair(sql, id, draft);
    applySavedRetention(sql, pair.setup, before?.setup);
    await this.#stop(pair.id);
    if (before && JSON.stringify(before.setup) !== JSON.stringify(pair.setup))
      await this.#tasks.cancel(pair.id);
    if (this.#active) this.#start(pair);
    await this.#changed();
    return pair;
  }

  async remove(id: number): Promise<void> {
    const { sql } = this.#services.store;
    deletePair(sql, requirePair(sql, id).id);
    await this.#stop(id);
    await this.#tasks.cancel(id);
    await this.#changed();
  }

  runNow(id: number, options: RunOptions): Promise<void> {
    return this.#tasks.trigger(requirePair(this.#services.store.sql, id), options);
  }

  async #changed(): Promise<void> {
    await this.#services.store.sql.durable();
    this.#services.events.emit('sync.changed', {});
  }

  async #setActive(active: boolean): Promise<void> {
    if (active === this.#active) return;
    this.#active = active;
    if (active) for (const pair of allPairs(this.#services.store.sql)) this.#start(pair);
    else await Promise.all([...this.#automatic.keys()].map((id) => this.#stop(id)));
  }

  #start(pair: SyncPair): void {
    this.#automatic.get(pair.id)?.stop.abort();
    const stop = new AbortController();
    const ended = Promise.allSettled([
      pair.watch && this.#watch(pair, stop.signal),
      pair.schedule !== null && this.#keepSchedule(pair, pair.schedule, stop.signal),
    ]);
    this.#automatic.set(pair.id, { stop, ended });
  }

  async #stop(id: number): Promise<void> {
    const automatic = this.#automatic.get(id);
    this.#automatic.delete(id);
    automatic?.stop.abort();
    await automatic?.ended;
  }

  /** A run that fell due while Sluice was closed is made up for, once. */
  async #keepSchedule(pair: SyncPair, schedule: string, signal: AbortSignal): Promise<void> {
    let since = findFolderPair(this.#services.store.sql, pair.setup)?.last?.at ?? Date.now();
    for (let due; (due = await nextRunAfter(schedule, since)) !== null; since = Date.now()) {
      while (Date.now() < due) await delay(Math.min(due - Date.now(), CLOCK_CHECK_MS), signal);
      signal.throwIfAborted();
      await this.#tasks.trigger(pair, { trigger: 'schedule' }).catch(ignore);
    }
  }

  async #watch(pair: SyncPair, signal: AbortSignal): Promise<void> {
    const { watchFolders } = await import('../watch/watch-folders.ts');
    const idle = (): Promise<void> => unlessAborted(this.#tasks.idle(pair.id), signal);
    const run = (options: RunOptions) => this.#tasks.trigger(pair, options).then(idle, ignore);
    await watchFolders({ setup: pair.setup, run, idle }, this.#services, signal);
  }
}

async function requireSchedule(schedule: string | null): Promise<void> {
  if (schedule === null) return;
  const next = await nextRunAfter(schedule, Date.now()).catch((cause: unknown) => {
    throw new SluiceError('invalid-input', msg('sync.schedule.invalid', { schedule }), { cause });
  });
  if (next === null)
    throw new SluiceError('invalid-input', msg('sync.schedule.never', { schedule }));
}
