import type { SystemState } from '../../../../shared/api/organise.ts';
import type { Settings } from '../../../../shared/settings.ts';
import type { WaitReason } from '../../../../shared/task.ts';
import { traitsOf } from '../../../../shared/task-kinds.ts';
import type { HostCooldowns } from '../../core/host-cooldowns.ts';
import type { Timetable } from './timetable.ts';
import { NO_HOST, type TaskRecord } from '../../core/store/task-record.ts';

export type Occupant = Pick<TaskRecord, 'kind' | 'groupId' | 'queue' | 'host'>;

export interface Limits {
  settings(): Settings;
  isPaused(): boolean;
  system(): SystemState;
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

function inPool({ kind }: Occupant, key = ''): string {
  return `${traitsOf(kind).pool} ${key}`;
}

/**
 * Counts running tasks against the limits, and says what holds a task back. Each pool is counted
 * separately, except against a group's limit.
 */
export class Slots {
  readonly #limits: Limits;
  readonly #perHost = new Counter<string>();
  readonly #perQueue = new Counter<string>();
  readonly #perGroup = new Counter<number>();
  readonly #perPool = new Counter<string>();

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
  sharedLimitsKey(task: Occupant): string {
    const { groupId, queue } = task;
    const group = this.#limits.groupLimit(groupId) === null ? '' : groupId;
    return inPool(task, `${task.host === NO_HOST} ${group} ${queue}`);
  }

  /** The limits that do not depend on which host it is. */
  sharedBlock(task: Occupant): WaitReason | null {
    const { groupId, queue } = task;
    if (this.#limits.isPaused()) return { type: 'queue-paused' };
    const { maxTasks, pauseOnBattery, pauseOnMetered } = this.#limits.settings();
    const { isOnBattery, isMetered } = this.#limits.system();
    if (pauseOnBattery && isOnBattery) return { type: 'battery' };
    if (pauseOnMetered && isMetered && task.host !== NO_HOST) return { type: 'metered' };
    const named = this.#limits.timetable.queue(queue);
    if (named?.opensAt) return { type: 'queue-hours', queue, opensAt: named.opensAt };
    if (named && this.#perQueue.of(inPool(task, queue)) >= named.maxTasks)
      return { type: 'queue-limit', queue };
    const groupLimit = this.#limits.groupLimit(groupId);
    const full =
      groupLimit === null
        ? this.#perPool.of(inPool(task)) >= maxTasks
        : this.#perGroup.of(groupId) >= groupLimit;
    return full ? { type: 'slot' } : null;
  }

  hostBlock(task: Occupant): WaitReason | null {
    const { host } = task;
    const until = this.#limits.cooldowns.until(host);
    if (until !== undefined) return { type: 'host-cooldown', host, until };
    return this.isHostFull(task) ? { type: 'host-limit', host } : null;
  }

  isHostFull(task: Occupant): boolean {
    const { groupId, host } = task;
    if (host === NO_HOST || this.#limits.groupLimit(groupId) !== null) return false;
    return this.#perHost.of(inPool(task, host)) >= this.#limits.settings().maxTasksPerHost;
  }

  #count(task: Occupant, amount: number): void {
    this.#perPool.add(inPool(task), amount);
    this.#perHost.add(inPool(task, task.host), amount);
    this.#perQueue.add(inPool(task, task.queue), amount);
    this.#perGroup.add(task.groupId, amount);
  }
}
