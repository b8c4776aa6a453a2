import type { NamedQueue, Settings } from '../../../../shared/settings.ts';
import { queueHoursAt, speedLimitAt } from '../../../../shared/timetable.ts';
import type { Budget } from '../../core/rate-limiter.ts';

export interface QueueLimits {
  maxTasks: number;
  /** Null while the queue is within its hours. */
  opensAt: number | null;
}

/** The limits that depend on the time of the week, computed once for each period. */
export class Timetable {
  readonly totalBudget = { limit: 0 };
  readonly #settings: () => Settings;
  readonly #queueBudgets = new Map<string, { limit: number }>();
  #queues = new Map<string, QueueLimits>();
  #readAt = 0;
  #nextChange = Infinity;

  constructor(settings: () => Settings) {
    this.#settings = settings;
    this.read(Date.now());
  }

  get nextChange(): number {
    return this.#nextChange;
  }

  /** Also when the clock was set back. */
  isOutOfDate(now: number): boolean {
    return now >= this.#nextChange || now < this.#readAt;
  }

  queue(name: string): QueueLimits | undefined {
    return this.#queues.get(name);
  }

  /** One object for all tasks of the queue, which is what makes them share it. */
  queueBudget(name: string): Budget {
    return this.#budgetOf(name);
  }

  read(now: number): void {
    const settings = this.#settings();
    const total = speedLimitAt(settings, now);
    this.totalBudget.limit = total.limit;
    this.#readAt = now;
    this.#nextChange = total.until;
    this.#queues = new Map();
    for (const budget of this.#queueBudgets.values()) budget.limit = 0;
    for (const queue of settings.queues) this.#readQueue(queue, now);
  }

  #readQueue(queue: NamedQueue, now: number): void {
    const { isOpen, until } = queueHoursAt(queue, now);
    this.#queues.set(queue.name, { maxTasks: queue.maxTasks, opensAt: isOpen ? null : until });
    this.#budgetOf(queue.name).limit = queue.speedLimit ?? 0;
    this.#nextChange = Math.min(this.#nextChange, until);
  }

  #budgetOf(name: string): { limit: number } {
    let budget = this.#queueBudgets.get(name);
    if (!budget) this.#queueBudgets.set(name, (budget = { limit: 0 }));
    return budget;
  }
}
