import { toErrorInfo, type SluiceError } from '../../../shared/errors.ts';
import type { WaitReason } from '../../../shared/task.ts';
import { ignore } from '../../base/async/abort.ts';
import type { Events } from '../../base/async/events.ts';
import { RateLimiter } from '../core/rate-limiter.ts';
import type { HostCooldowns } from '../core/host-cooldowns.ts';
import { Timetable } from './scheduling/timetable.ts';
import type { Store } from '../core/store/store.ts';
import type { TaskRecord } from '../core/store/task-record.ts';
import { ActiveRuns } from './active-runs.ts';
import { ChangeFeed } from './views/change-feed.ts';
import { GroupCache } from './scheduling/group-cache.ts';
import { Enqueuer } from './enqueue.ts';
import { PartialFiles } from './cleanup.ts';
import { ReadyTasks } from './scheduling/ready-tasks.ts';
import type { Runners } from './task-runner.ts';
import { Scheduler } from './scheduling/scheduler.ts';
import { Slots, type Limits } from './scheduling/slots.ts';
import { ReportedSystemState } from './scheduling/system-state.ts';
import { TaskControls } from './task-controls.ts';
import { TaskStates } from './task-states.ts';
import { TaskViews } from './views/task-views.ts';
import type { Logger } from '../core/logger.ts';

const STOP_GRACE_MS = 3000;
const STALL_RETRY_MS = 5000;

export interface QueueOptions {
  store: Store;
  events: Events;
  log: Logger;
  runners: Runners;
  cooldowns: HostCooldowns;
  /** With `own`, only the tasks that commands ask for in this run of the engine. */
  runs: 'everything' | 'own';
  stopGraceMs?: number;
}

/** Wires the parts of the queue together, and starts and ends them. */
export class Queue {
  readonly enqueuer: Enqueuer;
  readonly controls: TaskControls;
  readonly views: TaskViews;
  readonly states: TaskStates;
  readonly runs: ActiveRuns;
  readonly system = new ReportedSystemState(() => this.limitsChanged());
  readonly foregroundRun = 1 + Math.floor(Math.random() * 2 ** 30);

  readonly #store: Store;
  readonly #events: Events;
  readonly #limits: Limits;
  readonly #groups: GroupCache;
  readonly #ready: ReadyTasks;
  readonly #scheduler: Scheduler;
  readonly #feed: ChangeFeed;
  readonly #partialFiles: PartialFiles;
  readonly #rateLimiter = new RateLimiter();
  #everythingHolders: number;
  #wasPaused = false;
  #stallTimer: NodeJS.Timeout | undefined;

  constructor({
    store,
    events,
    log,
    runners,
    cooldowns,
    runs: scope,
    stopGraceMs = STOP_GRACE_MS,
  }: QueueOptions) {
    this.#store = store;
    this.#events = events;
    this.#everythingHolders = scope === 'everything' ? 1 : 0;
    const groups = (this.#groups = new GroupCache(store.groups));
    const timetable = new Timetable(() => store.settings.current);
    this.#limits = {
      settings: () => store.settings.current,
      // A command on its own must not hang because the app was left paused.
      isPaused: () => store.settings.current.queuePaused && this.runsEverything,
      system: () => this.system.current,
      groupLimit: (groupId) => groups.get(groupId)?.maxTasks ?? null,
      cooldowns,
      timetable,
    };
    const slots = new Slots(this.#limits);
    const ready = (this.#ready = new ReadyTasks(store.tasks, slots));
    const partialFiles = (this.#partialFiles = new PartialFiles(store, runners));
    const states = (this.states = new TaskStates(store, log, {
      laneChanged: (lane) => {
        ready.laneChanged(lane);
        this.#scheduler.wake();
        this.#feed.listChanged();
      },
      ended: (task) => this.#taskEnded(task),
    }));
    const runs = (this.runs = new ActiveRuns({
      ...{ store, log, states, slots, groups, partialFiles, runners, stopGraceMs },
      rateLimiter: this.#rateLimiter,
      timetable,
      slotFreed: () => this.#scheduler.wake(),
      addFromTask: (drafting, submission, parent) =>
        this.enqueuer.add(drafting, submission, parent),
    }));
    const scheduler = (this.#scheduler = new Scheduler({
      ...{ store, ready, runs, cooldowns, timetable },
      limitsChanged: () => this.limitsChanged(),
    }));
    this.views = new TaskViews(store, runs, slots, (task) => this.#engineBlock(task));
    this.#feed = new ChangeFeed(events, this.views, store.sql);
    this.controls = new TaskControls({
      store,
      states,
      runs,
      scheduler,
      ready,
      groups,
      cooldowns,
      partialFiles,
    });
    this.enqueuer = new Enqueuer({
      store,
      states,
      groups,
      runs,
      scheduler,
      foregroundRun: this.foregroundRun,
    });

    store.sql.onWritesLost = (error) => this.#stall(error);
    const { pauseOnBattery, pauseOnMetered } = store.settings.current;
    if (this.runsEverything && (pauseOnBattery || pauseOnMetered)) {
      this.system.awaitFirstReport(scheduler.hold());
    }
    this.#recover();
  }

  get runsEverything(): boolean {
    return this.#everythingHolders > 0;
  }

  setRunsEverything(enabled: boolean): void {
    this.#everythingHolders = Math.max(0, this.#everythingHolders + (enabled ? 1 : -1));
    for (const run of this.runs.all()) {
      if (this.#isInScope(run.task)) continue;
      this.#scheduler.exempt.delete(run.task.id);
      void this.runs.stop(run, 'requeue');
    }
    this.limitsChanged();
  }

  limitsChanged(): void {
    this.#limits.timetable.read(Date.now());
    this.#ready.reset(this.runsEverything ? '' : `${this.foregroundRun} `);
    // Pausing the queue stops even the tasks that were started by hand before it.
    const isPaused = this.#limits.isPaused();
    if (isPaused && !this.#wasPaused) this.#scheduler.exempt.clear();
    this.#wasPaused = isPaused;
    this.runs.enforceLimits(new Slots(this.#limits), this.#scheduler.exempt);
    this.#scheduler.wake();
    this.#feed.listChanged();
  }

  /** Running tasks save their progress and go back to waiting, within the grace period. */
  async close(): Promise<void> {
    this.#scheduler.close();
    this.system.close();
    await Promise.all(this.runs.all().map((run) => this.runs.stop(run, 'requeue')));
    await this.#store.sql.committed().catch(ignore);
    this.#store.sql.onWritesLost = undefined;
    clearTimeout(this.#stallTimer);
    this.#feed.close();
    this.#rateLimiter.stop();
  }

  /** Resolves when the partial files of cancelled tasks are gone. */
  cleanedUp(): Promise<void> {
    return this.#partialFiles.finished();
  }

  #isInScope(task: TaskRecord): boolean {
    return this.runsEverything || task.foregroundRun === this.foregroundRun;
  }

  /** Why this engine would not start the task even with every slot free. */
  #engineBlock(task: TaskRecord): WaitReason | null {
    if (this.#stallTimer) return { type: 'stalled' };
    return this.#isInScope(task) ? null : { type: 'not-running' };
  }

  #taskEnded(task: TaskRecord): void {
    this.#scheduler.exempt.delete(task.id);
    this.#feed.taskEnded(task);
    if (task.state === 'failed' && this.#groups.get(task.groupId)?.failureMode === 'fail-fast') {
      // It can only fail with the database, which is reported by itself.
      this.controls.apply('cancel', { groupId: task.groupId }).catch(ignore);
    }
  }

  /** Picks up after a crash, when rows say "running" and nothing is. */
  #recover(): void {
    const { tasks, sql } = this.#store;
    sql.unlessLost(() => {
      for (const task of tasks.page({ states: ['running'] }, 0, -1))
        this.states.transition(task, 'requeue');
      for (const task of tasks.undiscarded()) void this.#partialFiles.discard(task);
    });
    this.limitsChanged();
  }

  /** Work that cannot be recorded must not go on. The last commit is treated like a crash. */
  #stall(error: SluiceError): void {
    if (this.#stallTimer) return;
    const release = this.#scheduler.hold();
    this.runs.abandonAll();
    this.#stallTimer = setTimeout(() => {
      this.#stallTimer = undefined;
      this.#recover();
      release();
    }, STALL_RETRY_MS);
    this.#feed.listChanged();
    this.#events.emit('engine.stalled', toErrorInfo(error));
  }
}
