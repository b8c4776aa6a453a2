import type { Place, Selection, TaskAction, TaskChanges } from '../../../shared/api/tasks.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { PRIORITIES } from '../../../shared/task.ts';
import { inSlices } from '../concurrency/batches.ts';
import type { Store } from '../store/store.ts';
import type { TaskPatch, TaskRecord } from '../store/task-record.ts';
import type { ActiveRuns } from './active-runs.ts';
import type { GroupCache } from './group-cache.ts';
import type { PartialFiles } from './partial-files.ts';
import type { ReadyTasks } from './ready-tasks.ts';
import type { Scheduler } from './scheduler.ts';
import type { TaskLedger } from './task-ledger.ts';
import { UNFINISHED } from './transitions.ts';

/** Positions are floating point; closer than this, two could round to one. */
const SMALLEST_STEP = 1e-6;

export const FRESH_START = { error: null, failures: 0 };

export interface ControlParts {
  store: Store;
  ledger: TaskLedger;
  runs: ActiveRuns;
  scheduler: Scheduler;
  ready: ReadyTasks;
  groups: GroupCache;
  partialFiles: PartialFiles;
}

export function unknownTask(id: number): SluiceError {
  return new SluiceError('unknown-task', `There is no task ${id}.`);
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

  async update(selection: Selection, { priority, queue, speedLimit }: TaskChanges): Promise<void> {
    const { store, ledger } = this.#parts;
    await this.#forEach(store.tasks.ids(selection), (task) =>
      ledger.update(task, {
        priority: priority ? PRIORITIES.indexOf(priority) : task.priority,
        queue: queue ?? task.queue,
        options: { ...task.options, speedLimit: speedLimit ?? task.options.speedLimit },
      }),
    );
    await store.sql.durable();
  }

  async move(selection: Selection, to: Place): Promise<void> {
    const { store, ledger } = this.#parts;
    const ids = store.tasks.ids(selection);
    if (ids.length === 0) return;
    const { priority, after, step } = this.#makeRoom(to, ids.length);
    let position = after;
    await this.#forEach(ids, (task) =>
      ledger.update(task, { priority, position: (position += step) }),
    );
    await store.sql.durable();
  }

  #act(action: TaskAction, selection: Selection, patch: TaskPatch): Promise<number> {
    const { store } = this.#parts;
    switch (action) {
      case 'pause':
        return this.#stop('pause', store.tasks.ids(selection));
      case 'cancel':
        // A failed task keeps its error and its partial file unless it is named.
        return this.#stop(
          'cancel',
          store.tasks.ids(
            selection.ids ? selection : { ...selection, states: selection.states ?? UNFINISHED },
          ),
        );
      case 'resume':
      case 'retry':
        return this.#restart(action, store.tasks.ids(selection), patch);
      case 'remove':
        return this.#remove(store.tasks.ids(selection));
    }
  }

  async #stop(kind: 'pause' | 'cancel', ids: number[]): Promise<number> {
    const { ledger, runs, partialFiles } = this.#parts;
    const selected = new Set(ids);
    // Running tasks first: their sockets should not wait for a long list.
    const running = runs.all().filter(({ task }) => selected.delete(task.id));
    const endings = running.map((run) =>
      runs.stop(run, kind).then(() => partialFiles.underWay(run.task.id)),
    );
    let changed = running.length;
    await this.#forEach([...selected], (task) => {
      if (!ledger.transition(task, kind, { error: null })) return;
      changed++;
      const discarding = kind === 'cancel' && partialFiles.discard(task);
      if (discarding) endings.push(discarding);
    });
    await Promise.all(endings);
    return changed;
  }

  async #restart(action: 'resume' | 'retry', ids: number[], patch: TaskPatch): Promise<number> {
    const { ledger, runs } = this.#parts;
    let changed = 0;
    await this.#forEach(ids, (task) => {
      const run = runs.get(task.id);
      if (ledger.transition(task, action, { ...FRESH_START, ...patch })) {
        changed++;
      } else if (action === 'resume' && run?.stopKind === 'pause') {
        run.stopKind = 'requeue';
        changed++;
      } else if (task.state === 'waiting') {
        // It skips the rest of a back-off, and a command takes the task over.
        ledger.update(task, { retryAt: 0, ...patch });
      }
    });
    return changed;
  }

  async #remove(ids: number[]): Promise<number> {
    const { ledger, groups } = this.#parts;
    await this.#stop('cancel', ids);
    const groupIds = new Set<number>();
    let removed = 0;
    await this.#forEach(ids, (task) => {
      // It was retried while the others were stopping.
      if (UNFINISHED.includes(task.state)) return;
      ledger.delete(task);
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

  #makeRoom(to: Place, count: number): { priority: number; after: number; step: number } {
    const { store, ready } = this.#parts;
    const { tasks } = store;
    if (to === 'bottom') {
      const priority = PRIORITIES.findLastIndex(
        (_, index) => tasks.positionBefore(index, Infinity) !== undefined,
      );
      return { priority, after: tasks.positionBefore(priority, Infinity) ?? 0, step: 1 };
    }
    const neighbour = to === 'top' ? tasks.page({}, 0, 1)[0] : tasks.get(to.beforeId);
    if (!neighbour) throw unknownTask(to === 'top' ? 0 : to.beforeId);
    const { priority, position } = neighbour;
    const after = tasks.positionBefore(priority, position) ?? position - count - 1;
    const step = (position - after) / (count + 1);
    if (step >= SMALLEST_STEP) return { priority, after, step };
    tasks.shiftFrom(priority, position, count + 1);
    ready.reset();
    return { priority, after, step: 1 };
  }
}
