import { basename } from 'node:path';
import { traitsOf } from '../../../shared/task-kinds.ts';
import type { TaskState } from '../../../shared/task.ts';
import type { Store } from '../core/store/store.ts';
import type { TaskPatch, TaskRecord, SharedFields } from '../core/store/task-record.ts';
import { laneOf } from '../core/store/task-repository.ts';
import type { TaskDraft } from './task-runner.ts';
import { stateAfter, UNFINISHED, type Transition } from './transitions.ts';
import type { Logger } from '../core/logger.ts';

export const NO_TIME = { waiting: 0, connecting: 0, transferring: 0, verifying: 0 };

export interface StateObserver {
  laneChanged(lane: string): void;
  /** The task became done, failed, cancelled or paused. */
  ended(task: TaskRecord): void;
}

export function nameOf(task: Pick<TaskRecord, 'kind' | 'name' | 'path'>): string {
  return task.path !== null && traitsOf(task.kind).isNamedByPath ? basename(task.path) : task.name;
}

function describeTransition(task: TaskRecord, before: TaskState): string {
  const { id, kind, state, bytes, source, error, retryAt, failures } = task;
  const cause = before === 'running' && error ? ` (${error.code}, failure ${failures})` : '';
  const retry = retryAt > 0 ? `, retry in ${Math.max(0, retryAt - task.changedAt)} ms` : '';
  return `Task ${id} (${kind}): ${before} -> ${state}${cause} at ${bytes} bytes${retry}: ${source}`;
}

/** The one way to change a task's state or place, so that the queue hears of every change. */
export class TaskStates {
  readonly #store: Store;
  readonly #log: Logger;
  readonly #observer: StateObserver;

  constructor(store: Store, log: Logger, observer: StateObserver) {
    this.#store = store;
    this.#log = log;
    this.#observer = observer;
  }

  /** Returns the ids of the new tasks. */
  insertAll(drafts: TaskDraft[], fields: SharedFields, position: number): number[] {
    const ids = this.#store.tasks.insertAll(drafts, fields, position);
    let last: TaskDraft | undefined;
    for (const draft of drafts) {
      const { kind, host } = draft;
      if (kind !== last?.kind || host !== last.host)
        this.#observer.laneChanged(laneOf({ ...fields, kind, host }));
      last = draft;
    }
    return ids;
  }

  /** Stores the patch and applies it to `task`. */
  update(task: TaskRecord, patch: TaskPatch): void {
    this.#store.tasks.update(task.id, patch);
    const laneBefore = laneOf(task);
    const lane = laneOf(Object.assign(task, patch));
    this.#observer.laneChanged(lane);
    if (laneBefore !== lane) this.#observer.laneChanged(laneBefore);
  }

  /** Returns false, and changes nothing, where the task's state does not allow it. */
  transition(task: TaskRecord, transition: Transition, patch: TaskPatch = {}): boolean {
    const state = stateAfter(task.state, transition);
    if (!state) return false;
    const now = Date.now();
    const change: TaskPatch = { state, changedAt: now, retryAt: 0, ...patch };
    if (task.state === 'waiting') {
      const timings = task.timingsMs ?? NO_TIME;
      change.timingsMs = {
        ...timings,
        waiting: timings.waiting + Math.max(0, now - task.changedAt),
      };
    }
    const before = task.state;
    this.update(task, change);
    if (this.#log.isVerbose) this.#log.info(describeTransition(task, before));
    if (!UNFINISHED.includes(state)) {
      const { kind, source, path, bytes, error } = task;
      this.#store.history.add({
        kind,
        source,
        name: nameOf(task),
        path,
        bytes,
        state,
        error,
        finishedAt: now,
      });
    }
    if (state !== 'waiting' && state !== 'running') this.#observer.ended(task);
    return true;
  }

  delete(task: TaskRecord): void {
    this.takeOut(task);
    this.#store.segments.replace(task.id, []);
  }

  /** Leaves its segments, so that `restore` can bring it back whole. */
  takeOut(task: TaskRecord): void {
    this.#store.tasks.delete(task.id);
    this.#observer.laneChanged(laneOf(task));
  }

  restore(task: TaskRecord): void {
    this.#store.tasks.restore(task);
    this.#observer.laneChanged(laneOf(task));
  }
}
