import type { HostCooldowns } from '../../core/host-cooldowns.ts';
import type { Timetable } from './timetable.ts';
import type { Store } from '../../core/store/store.ts';
import { countsOf } from '../../core/store/counts-repository.ts';
import type { ActiveRuns } from '../active-runs.ts';
import type { ReadyTasks } from './ready-tasks.ts';

/** Timers stand still while the machine sleeps, so a long wait checks the clock now and then. */
const LONGEST_TIMER_MS = 30_000;
const CLOCK_JUMP_MS = 500;

export interface SchedulerParts {
  store: Store;
  ready: ReadyTasks;
  runs: ActiveRuns;
  cooldowns: HostCooldowns;
  timetable: Timetable;
  /** Reads the timetable again and applies it. */
  limitsChanged: () => void;
}

/** Fills free slots with ready tasks, and wakes when a wait ends or the timetable moves on. */
export class Scheduler {
  /** Tasks that the user started by hand. They ignore every limit until they end or are paused. */
  readonly exempt = new Set<number>();

  readonly #parts: SchedulerParts;
  #holds = 0;
  #fillPending = false;
  #timer: NodeJS.Timeout | undefined;
  #timerAt = Infinity;
  /** The wall clock's lead over the timers' own, when the timer was set. */
  #clockLead = 0;

  constructor(parts: SchedulerParts) {
    this.#parts = parts;
  }

  /** Something changed that may let a task start. Calls in one turn share one pass. */
  wake(): void {
    if (this.#fillPending) return;
    this.#fillPending = true;
    queueMicrotask(() => {
      if (this.#holds === 0) this.#parts.store.sql.unlessLost(() => this.#fill());
      this.#fillPending = false;
    });
  }

  /** Starts nothing until the returned function is called. */
  hold(): () => void {
    this.#holds++;
    return () => {
      this.#holds--;
      this.wake();
    };
  }

  close(): void {
    this.hold();
    clearTimeout(this.#timer);
  }

  #fill(): void {
    const { store, ready, runs, cooldowns, timetable, limitsChanged } = this.#parts;
    const now = Date.now();
    if (timetable.isOutOfDate(now)) limitsChanged();
    let retryAt = store.tasks.nextRetryAt() ?? Infinity;
    if (retryAt <= now) {
      for (const { id, lane } of store.tasks.dueForRetry(now)) {
        store.tasks.update(id, { retryAt: 0 });
        ready.laneChanged(lane);
      }
      retryAt = store.tasks.nextRetryAt() ?? Infinity;
    }
    for (const id of this.exempt) {
      const task = runs.record(id);
      if (!task) this.exempt.delete(id);
      else if (task.state === 'waiting' && task.retryAt === 0) runs.start(task);
    }
    for (let head = ready.next(); head; head = ready.next()) {
      const task = store.tasks.get(head.id);
      if (task?.state === 'waiting') runs.start(task);
      else ready.laneChanged(head.lane);
    }
    this.#wakeAt(Math.min(retryAt, cooldowns.nextEnd(now), this.#nextTimetableChange()));
  }

  /** An idle queue needs no timer: whatever gives it work checks the clock. */
  #nextTimetableChange(): number {
    const { store, runs, timetable } = this.#parts;
    const matters =
      timetable.nextChange < Infinity &&
      (runs.size > 0 || countsOf(store.counts.ofAll()).waiting > 0);
    return matters ? timetable.nextChange : Infinity;
  }

  #wakeAt(time: number): void {
    const lead = Date.now() - performance.now();
    if (time === this.#timerAt && Math.abs(lead - this.#clockLead) < CLOCK_JUMP_MS) return;
    this.#clockLead = lead;
    clearTimeout(this.#timer);
    this.#timerAt = time;
    if (time === Infinity) return;
    this.#timer = setTimeout(
      () => {
        this.#timerAt = Infinity;
        this.wake();
      },
      Math.min(time - Date.now(), LONGEST_TIMER_MS),
    );
  }
}
