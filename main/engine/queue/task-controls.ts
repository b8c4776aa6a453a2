import type {
  QueuePosition,
  Selection,
  TaskAction,
  TaskChanges,
} from '../../../shared/api/tasks.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { PRIORITIES } from '../../../shared/task.ts';
import { traitsOf } from '../../../shared/task-kinds.ts';
import { msg } from '../../../shared/messages/message.ts';
import { inSlices } from '../../base/async/time-slice.ts';
import type { Store } from '../core/store/store.ts';
import type { TaskPatch, TaskRecord } from '../core/store/task-record.ts';
import type { ActiveRuns } from './active-runs.ts';
import type { GroupCache } from './scheduling/group-cache.ts';
import { allocatePositions } from './reorder.ts';
import type { PartialFiles } from './cleanup.ts';
import type { ReadyTasks } from './scheduling/ready-tasks.ts';
import type { Scheduler } from './scheduling/scheduler.ts';
import { selectedIds } from './selected-ids.ts';
import type { TaskStates } from './task-states.ts';
import { UNFINISHED } from './transitions.ts';
import type { HostCooldowns } from '../core/host-cooldowns.ts';

export const FRESH_START = { error: null, failures: 0 };

export interface ControlParts {
  store: Store;
  states: TaskStates;
  runs: ActiveRuns;
  scheduler: Scheduler;
  ready: ReadyTasks;
  groups: GroupCache;
  cooldowns: HostCooldowns;
  partialFiles: PartialFiles;
}

export function unknownTask(id: number): SluiceError {
  return new SluiceError('unknown-task', msg('task.unknown', { id }));
}

/** What users do to tasks: one, a group or all. Each call resolves once its change is on disk. */
export class TaskControls {
  readonly #parts: ControlParts;

  constructor(parts: ControlParts) {
    this.#parts = parts;
  }

  /** Returns how many tasks it changed. `patch` goes with a resume or a retry. */
  async apply(action: TaskAction, selection: Selection, patch: TaskPatch = {}): Promise<number> {
    const changed = await this.#act(action, selection, patch);
    await this.#parts.store.sql.durable();
    return changed;
  }

  /** Starts waiting and paused tasks whatever the limits. Returns how many. */
  async startNow(ids: number[], patch: TaskPatch = {}): Promise<number> {
    const { store, states, runs, scheduler, cooldowns } = this.#parts;
    let started = 0;
    await this.#forEach([...new Set(ids)], (task) => {
      const run = runs.get(task.id);
      if (run?.stopKind === 'pause') run.stopKind = 'requeue';
      states.transition(task, 'resume', FRESH_START);
      if (task.state !== 'waiting' && run?.stopKind !== 'requeue') return;
      states.update(task, { retryAt: 0, ...patch });
      scheduler.exempt.add(task.id);
      // The HTTP client would otherwise wait for it, with the task shown as running.
      cooldowns.end(task.host);
      started++;
    });
    await store.sql.durable();
    return started;
  }

  async update(selection: Selection, { priority, queue, speedLimit }: TaskChanges): Promise<void> {
    const { store, states } = this.#parts;
    await this.#forEach(await this.#idsOf(selection), (task) =>
      states.update(task, {
        priority: priority ? PRIORITIES.indexOf(priority) : task.priority,
        queue: queue ?? task.queue,
        options: { ...task.options, speedLimit: speedLimit ?? task.options.speedLimit },
      }),
    );
    await store.sql.durable();
  }

  async move(selection: Selection, to: QueuePosition): Promise<void> {
    const { store, states, ready } = this.#parts;
    const ids = await this.#idsOf(selection);
    if (ids.length === 0) return;
    const range = allocatePositions(store.tasks, to, ids.length);
    if (!range) throw unknownTask(Number(Object.values(to)[0]));
    const { priority, after, step } = range;
    if (range.shiftedOthers) ready.reset();
    let position = after;
    await this.#forEach(ids, (task) =>
      states.update(task, { priority, position: (position += step) }),
    );
    await store.sql.durable();
  }

  /** Stops tasks and takes them off the list, each as it should come back. Returns how many. */
  async takeOut(selection: Selection, keep: (task: TaskRecord) => void): Promise<number> {
    const { store, states, runs, scheduler, partialFiles } = this.#parts;
    const release = scheduler.hold();
    try {
      const ids = await selectedIds(store, selection);
      const selected = new Set(ids);
      const running = runs
        .all()
        .map(({ task }) => task.id)
        .filter((id) => selected.has(id));
      await this.#stop('pause', running);
      await partialFiles.finished();
      let count = 0;
      await this.#forEach(ids, (task) => {
        const wasRunning = task.state === 'paused' && running.includes(task.id);
        keep(wasRunning ? { ...task, state: 'waiting' } : task);
        // A command or a sync that waits for the task must hear that it has ended.
        if (task.foregroundRun !== 0 || traitsOf(task.kind).isAwaited)
          states.transition(task, 'pause');
        states.takeOut(task);
        count++;
      });
      return count;
    } finally {
      release();
    }
  }

  /** Deletes what tasks that were taken out have left: partial files, and groups now empty. */
  async discard(tasks: TaskRecord[], forget: (task: TaskRecord) => void): Promise<void> {
    const { groups, partialFiles } = this.#parts;
    await Promise.all(tasks.flatMap((task) => partialFiles.discard(task) ?? []));
    tasks.forEach(forget);
    for (const groupId of new Set(tasks.map((task) => task.groupId))) groups.deleteIfEmpty(groupId);
  }

  async #act(action: TaskAction, selection: Selection, patch: TaskPatch): Promise<number> {
    // A failed task keeps its error and its partial file unless it is named.
    const sparesFailed = action === 'cancel' && !selection.ids && !selection.states;
    const release = this.#parts.scheduler.hold();
    let acting: Promise<number>;
    try {
      const ids = await this.#idsOf(
        sparesFailed ? { ...selection, states: UNFINISHED } : selection,
      );
      if (action === 'remove') acting = this.#remove(ids);
      else if (action === 'pause' || action === 'cancel') acting = this.#stop(action, ids);
      else acting = this.#restart(action, ids, patch);
    } finally {
      // Each has its own hold by now.
      release();
    }
    return acting;
  }

  #idsOf(selection: Selection): Promise<number[]> {
    return selectedIds(this.#parts.store, selection);
  }

  async #stop(kind: 'pause' | 'cancel', ids: number[]): Promise<number> {
    const { states, runs, partialFiles } = this.#parts;
    const selected = new Set(ids);
    // Running tasks first: their sockets should not wait for a long list.
    const running = runs.all().filter(({ task }) => selected.delete(task.id));
    const endings = running.map((run) =>
      runs.stop(run, kind).then(() => partialFiles.underWay(run.task.id)),
    );
    let changed = running.length;
    await this.#forEach([...selected], (task) => {
      if (!states.transition(task, kind, { error: null })) return;
      changed++;
      const discarding = kind === 'cancel' && partialFiles.discard(task);
      if (discarding) endings.push(discarding);
    });
    await Promise.all(endings);
    return changed;
  }

  async #restart(action: 'resume' | 'retry', ids: number[], patch: TaskPatch): Promise<number> {
    const { states, runs } = this.#parts;
    let changed = 0;
    await this.#forEach(ids, (task) => {
      const run = runs.get(task.id);
      if (states.transition(task, action, { ...FRESH_START, ...patch })) {
        changed++;
      } else if (action === 'resume' && run?.stopKind === 'pause') {
        run.stopKind = 'requeue';
        changed++;
      } else if (task.state === 'waiting') {
        // It skips the rest of a back-off, and a command takes the task over.
        states.update(task, { retryAt: 0, ...patch });
      }
    });
    return changed;
  }

  async #remove(ids: number[]): Promise<number> {
    const { states, groups } = this.#parts;
    await this.#stop('cancel', ids);
    const groupIds = new Set<number>();
    let removed = 0;
    await this.#forEach(ids, (task) => {
      // It was retried while the others were stopping.
      if (UNFINISHED.includes(task.state)) return;
      states.delete(task);
      groupIds.add(task.groupId);
      removed++;
    });
    for (const groupId of groupIds) groups.deleteIfEmpty(groupId);
    return removed;
  }

  /** Nothing starts meanwhile, so a task cannot slip past a change that is on its way to it. */
  async #forEach(ids: number[], visit: (task: TaskRecord) => void): Promise<void> {
    const release = this.#parts.scheduler.hold();
    await inSlices(ids, (slice) => {
      for (const id of slice) {
        const task = this.#parts.runs.record(id);
        if (task) visit(task);
      }
    }).finally(release);
  }
}
