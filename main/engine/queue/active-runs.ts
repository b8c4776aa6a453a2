import { msg } from '../../../shared/messages/message.ts';
import { SluiceError } from '../../../shared/errors.ts';
import type { RateLimiter, Budget } from '../core/rate-limiter.ts';
import type { Timetable } from './scheduling/timetable.ts';
import type { TaskRecord } from '../core/store/task-record.ts';
import type { GroupCache } from './scheduling/group-cache.ts';
import type { PartialFiles } from './cleanup.ts';
import { outcomeOf, type RunResult } from './run-outcome.ts';
import type { Runners } from './task-runner.ts';
import type { Slots, Occupant } from './scheduling/slots.ts';
import type { TaskStates } from './task-states.ts';
import { TaskRun, type RunServices, type StopKind } from './task-run.ts';

export interface RunParts extends Omit<RunServices, 'releaseSlot'> {
  slotFreed: () => void;
  states: TaskStates;
  slots: Slots;
  groups: GroupCache;
  partialFiles: PartialFiles;
  runners: Runners;
  rateLimiter: RateLimiter;
  timetable: Timetable;
  /** How long a stopped run may take to save its progress before it is cut off. */
  stopGraceMs: number;
}

interface Active {
  run: TaskRun;
  /** The limits that it is counted against, which lag behind a change to the task. */
  slot: Occupant;
  holdsSlot: boolean;
  budgets: Budget[];
  deadline?: NodeJS.Timeout;
}

/** Starts, stops and settles the tasks that hold a slot. */
export class ActiveRuns {
  readonly #parts: RunParts;
  readonly #services: RunServices;
  readonly #active = new Map<number, Active>();

  constructor(parts: RunParts) {
    this.#parts = parts;
    this.#services = { ...parts, releaseSlot: (run) => this.#releaseSlot(run) };
  }

  get size(): number {
    return this.#active.size;
  }

  get(taskId: number): TaskRun | undefined {
    return this.#active.get(taskId)?.run;
  }

  /** Oldest first. */
  all(): TaskRun[] {
    return Array.from(this.#active.values(), ({ run }) => run);
  }

  /** A running task's record is newer than its row. */
  record(taskId: number): TaskRecord | undefined {
    return this.get(taskId)?.task ?? this.#parts.store.tasks.get(taskId);
  }

  start(task: TaskRecord): void {
    const { states, slots, rateLimiter } = this.#parts;
    states.transition(task, 'start', { error: null });
    const budgets = this.#budgetsOf(task);
    const run = new TaskRun(task, rateLimiter.open(budgets), this.#services);
    const slot = { kind: task.kind, groupId: task.groupId, queue: task.queue, host: task.host };
    const active = { run, slot, budgets, holdsSlot: true };
    this.#active.set(task.id, active);
    slots.take(active.slot);
    this.#perform(run).then(
      () => this.#settle(active, { ok: true }),
      (error: unknown) => this.#settle(active, { ok: false, error }),
    );
  }

  /** Resolves when the task has left its slot, within the grace period whatever its runner does. */
  stop(run: TaskRun, kind: StopKind): Promise<void> {
    const active = this.#active.get(run.task.id);
    if (active?.run === run) {
      // A cancel is final, and a requeue must not undo a pause.
      if (!run.stopKind || (run.stopKind !== 'cancel' && kind !== 'requeue')) run.stop(kind);
      active.deadline ??= setTimeout(() => {
        this.#parts.log.warn(`Task ${run.task.id} ignored its ${kind} and was cut off.`);
        run.log(msg('task.cutOff'));
        this.#settle(active, { ok: false, error: run.signal.reason });
      }, this.#parts.stopGraceMs);
    }
    return run.settled.promise;
  }

  /** Requeues the newest runs until the rest fit the limits. `exempt` runs stay. */
  enforceLimits(emptySlots: Slots, exempt: ReadonlySet<number>): void {
    for (const active of [...this.#active.values()]) {
      const { run } = active;
      if (run.stopKind || !active.holdsSlot) continue;
      if (active.slot.queue !== run.task.queue) this.#followQueue(active);
      // It takes no slot here, or starting it would push another task out.
      if (exempt.has(run.task.id)) continue;
      const block = emptySlots.sharedBlock(run.task);
      const overLimit = block !== null || emptySlots.isHostFull(run.task);
      const mustStop = block?.type === 'queue-paused' || (overLimit && run.resumable);
      if (mustStop) void this.stop(run, 'requeue');
      else emptySlots.take(run.task);
    }
  }

  /** Drops every run without recording anything, for when the database cannot be written. */
  abandonAll(): void {
    for (const active of [...this.#active.values()]) {
      active.run.stop('requeue');
      this.#release(active);
    }
  }

  #budgetsOf(task: TaskRecord): Budget[] {
    const { timetable, groups } = this.#parts;
    const own = {
      get limit(): number {
        return task.options.speedLimit ?? 0;
      },
    };
    const shared = [timetable.queueBudget(task.queue), groups.budget(task.groupId)];
    return [timetable.totalBudget, ...shared, own];
  }

  /** The task was moved to another queue while it ran. */
  #followQueue({ run, slot, budgets }: Active): void {
    this.#parts.slots.free(slot);
    slot.queue = run.task.queue;
    this.#parts.slots.take(slot);
    budgets.splice(0, Infinity, ...this.#budgetsOf(run.task));
  }

  async #perform(run: TaskRun): Promise<void> {
    const { store, runners, partialFiles } = this.#parts;
    const discarding = partialFiles.underWay(run.task.id);
    if (discarding) {
      await discarding;
      Object.assign(run.task, store.tasks.get(run.task.id));
    }
    const runner = await runners[run.task.kind]();
    run.signal.throwIfAborted();
    await runner.run(run);
  }

  #releaseSlot(run: TaskRun): void {
    const active = this.#active.get(run.task.id);
    if (!active?.holdsSlot) return;
    active.holdsSlot = false;
    this.#parts.slots.free(active.slot);
    this.#parts.slotFreed();
  }

  #release({ run, slot, holdsSlot, deadline }: Active): boolean {
    if (!run.end()) return false;
    clearTimeout(deadline);
    this.#active.delete(run.task.id);
    if (holdsSlot) this.#parts.slots.free(slot);
    run.settled.resolve();
    return true;
  }

  #settle(active: Active, result: RunResult): void {
    if (!this.#release(active)) return;
    const { store, states, partialFiles } = this.#parts;
    const { task } = active.run;
    if (!result.ok && !active.run.stopKind && !(result.error instanceof SluiceError))
      this.#parts.log.error(`Task ${task.id} met an unexpected error.`, result.error);
    const [transition, patch] = outcomeOf(active.run, result, store.settings.current.retry);
    store.sql.unlessLost(() => {
      if (transition === 'succeed') store.segments.replace(task.id, []);
      states.transition(task, transition, patch);
      if (transition === 'cancel') void partialFiles.discard(task);
    });
  }
}
