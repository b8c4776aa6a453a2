import type { Selection } from '../../../../shared/api/tasks.ts';
import {
  PRIORITIES,
  type Group,
  type QueueSummary,
  type StateCounts,
  type Task,
  type TaskDetails,
  type WaitReason,
} from '../../../../shared/task.ts';
import { inSlices } from '../../../base/async/time-slice.ts';
import type { Store } from '../../core/store/store.ts';
import { countsOf, totalOf, type StateTotal } from '../../core/store/counts-repository.ts';
import { NO_GROUP, type TaskRecord } from '../../core/store/task-record.ts';
import type { ActiveRuns } from '../active-runs.ts';
import type { Slots } from '../scheduling/slots.ts';
import { unknownTask } from '../task-controls.ts';
import { nameOf, NO_TIME } from '../task-states.ts';
import type { TaskRun } from '../task-run.ts';
import { UNFINISHED } from '../transitions.ts';

type EngineBlock = (task: TaskRecord) => WaitReason | null;

/** Joins stored rows with live progress into what clients see. */
export class TaskViews {
  readonly #store: Store;
  readonly #runs: ActiveRuns;
  readonly #slots: Slots;
  readonly #engineBlock: EngineBlock;

  constructor(store: Store, runs: ActiveRuns, slots: Slots, engineBlock: EngineBlock) {
    this.#engineBlock = engineBlock;
    this.#store = store;
    this.#runs = runs;
    this.#slots = slots;
  }

  of(stored: TaskRecord): Task {
    const run = this.#runs.get(stored.id);
    const task = run?.task ?? stored;
    const { bytes, totalBytes, state } = task;
    const bytesPerSecond = run?.bytesPerSecond ?? 0;
    return {
      id: task.id,
      kind: task.kind,
      groupId: task.groupId === NO_GROUP ? null : task.groupId,
      queue: task.queue,
      priority: PRIORITIES[task.priority] ?? 'normal',
      state,
      phase: run?.phase ?? null,
      waitingFor: state === 'waiting' ? this.#waitReason(task) : null,
      source: task.source,
      name: nameOf(task),
      dir: task.dir,
      path: task.path,
      bytes,
      totalBytes,
      bytesPerSecond,
      secondsLeft:
        totalBytes !== null && bytesPerSecond > 0
          ? Math.max(0, totalBytes - bytes) / bytesPerSecond
          : null,
      connections: run?.describe?.().connections.length ?? 0,
      speedLimit: task.options.speedLimit ?? 0,
      error: task.error,
      notice: task.notice,
      noticeTemplate: task.noticeTemplate,
      canResume: run?.resumable ?? true,
      failures: task.failures,
      timingsMs: run?.timingsMs ?? task.timingsMs ?? NO_TIME,
      createdAt: task.createdAt,
      finishedAt: UNFINISHED.includes(state) ? null : task.changedAt,
    };
  }

  running(): Task[] {
    return this.#runs.all().map(({ task }) => this.of(task));
  }

  list(selection: Selection, offset: number, limit: number): { total: number; tasks: Task[] } {
    const tasks = this.#store.tasks.page(selection, offset, limit).map((task) => this.of(task));
    return { total: this.total(selection), tasks };
  }

  details(id: number): TaskDetails {
    const task = this.#runs.record(id);
    if (!task) throw unknownTask(id);
    const whole = task.state === 'done' && [{ start: 0, end: task.bytes }];
    const live = this.#runs.get(id)?.describe?.();
    return {
      task: this.of(task),
      segments: live?.segments ?? (whole || this.#store.segments.of(id)),
      connections: live?.connections ?? [],
      log: task.log ?? [],
    };
  }

  groups(ids?: number[]): Group[] {
    const { groups, counts } = this.#store;
    const records = ids ? ids.flatMap((id) => groups.get(id) ?? []) : groups.all();
    const runs = this.#runs.all();
    return records.map(({ id, name, failureMode }) => {
      const own = counts.ofGroup(id);
      const kept = own.filter(({ state }) => state !== 'cancelled');
      const members = runs.filter(({ task }) => task.groupId === id);
      return { id, name, failureMode, counts: countsOf(own), ...progressOf(kept, members) };
    });
  }

  summary(): QueueSummary {
    const totals = this.#store.counts.ofAll();
    const runs = this.#runs.all();
    return {
      counts: countsOf(totals),
      bytesPerSecond: runs.reduce((sum, run) => sum + run.bytesPerSecond, 0),
      ...progressOf(
        totals.filter(({ state }) => state === 'waiting'),
        runs,
      ),
    };
  }

  total(selection: Selection): number {
    const { tasks, counts } = this.#store;
    return totalOf(selection.ids ? tasks.countByState(selection) : counts.of(selection));
  }

  async counts(selection: Selection): Promise<StateCounts> {
    const { tasks, counts } = this.#store;
    if (!selection.ids) return countsOf(counts.of(selection));
    const counted: Pick<StateTotal, 'state' | 'tasks'>[] = [];
    await inSlices([...new Set(selection.ids)], (ids) => {
      counted.push(...tasks.countByState({ ...selection, ids }));
    });
    return countsOf(counted);
  }

  #waitReason(task: TaskRecord): WaitReason {
    const engine = this.#engineBlock(task);
    if (engine) return engine;
    const shared = this.#slots.sharedBlock(task);
    const host = this.#slots.hostBlock(task);
    if (shared && shared.type !== 'slot' && shared.type !== 'queue-limit') return shared;
    if (host?.type === 'host-cooldown') return host;
    if (task.retryAt === 0) return shared ?? host ?? { type: 'slot' };
    return task.error?.code === 'offline'
      ? { type: 'network' }
      : { type: 'retry', at: task.retryAt };
  }
}

/** The rows of running tasks lag, so their live figures stand in. */
function progressOf(totals: StateTotal[], runs: TaskRun[]): { bytes: number; totalBytes: number } {
  const sum = { bytes: 0, totalBytes: 0 };
  const stored = totals.filter(({ state }) => state !== 'running');
  for (const { bytes, totalBytes } of [...stored, ...runs.map(({ task }) => task)]) {
    sum.bytes += bytes;
    sum.totalBytes += totalBytes ?? bytes;
  }
  return sum;
}
