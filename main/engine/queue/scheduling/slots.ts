import type { Settings } from '../../../../shared/settings.ts';
import type { WaitReason } from '../../../../shared/task.ts';
import type { HostCooldowns } from '../../core/host-cooldowns.ts';
import type { Timetable } from './timetable.ts';
import { NO_HOST, type TaskRecord } from '../../core/store/task-record.ts';

type Occupant = Pick<TaskRecord, 'groupId' | 'queue' | 'host'>;

export interface Limits {
  settings(): Settings;
  isPaused(): boolean;
  groupLimit(groupId: number): number | null;
  cooldowns: HostCooldowns;
  timetable: Timetable;
}

class Counter<Key> {
  readonly #counts = new Map<Key, number>();

  of(key: Key): number {
    return this.#counts.get(key) ?? 0;
  }

  add(key: Key, amount: number): void {
    const count = this.of(key) + amount;
    if (count === 0) this.#counts.delete(key);
    else this.#counts.set(key, count);
  }
}

/** Counts running tasks against the limits, and says what holds a task back. */
export class Slots {
  readonly #limits: Limits;
  readonly #perHost = new Counter<string>();
  readonly #perQueue = new Counter<string>();
  readonly #perGroup = new Counter<number>();
  #total = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  take(task: Occupant): void {
    this.#count(task, 1);
  }

  free(task: Occupant): void {
    this.#count(task, -1);
  }

  /** Tasks with equal keys get equal answers from `sharedBlock`. */
  sharedLimitsKey({ groupId, queue }: Occupant): string {
    return `${this.#limits.groupLimit(groupId) === null ? '' : groupId} ${queue}`;
  }

  /** The limits that do not depend on the host. */
  sharedBlock({ groupId, queue }: Occupant): WaitReason | null {
    if (this.#limits.isPaused()) return { type: 'queue-paused' };
    const { maxTasks } = this.#limits.settings();
    const named = this.#limits.timetable.queue(queue);
    if (named?.opensAt) return { type: 'queue-hours', queue, opensAt: named.opensAt };
    if (named && this.#perQueue.of(queue) >= named.maxTasks) return { type: 'queue-limit', queue };
    const groupLimit = this.#limits.groupLimit(groupId);
    const full =
      groupLimit === null ? this.#total >= maxTasks : this.#perGroup.of(groupId) >= groupLimit;
    return full ? { type: 'slot' } : null;
  }

  hostBlock(task: Occupant): WaitReason | null {
    const { host } = task;
    const until = this.#limits.cooldowns.until(host);
    if (until !== undefined) return { type: 'host-cooldown', host, until };
    return this.isHostFull(task) ? { type: 'host-limit', host } : null;
  }

  isHostFull({ groupId, host }: Occupant): boolean {
    if (host === NO_HOST || this.#limits.groupLimit(groupId) !== null) return false;
    return this.#perHost.of(host) >= this.#limits.settings().maxTasksPerHost;
  }

  #count({ groupId, queue, host }: Occupant, amount: number): void {
    this.#total += amount;
    this.#perHost.add(host, amount);
    this.#perQueue.add(queue, amount);
    this.#perGroup.add(groupId, amount);
  }
}
