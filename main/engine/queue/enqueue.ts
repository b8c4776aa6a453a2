import type { Added, GroupRequest, Submission } from '../../../shared/api/submission.ts';
import { SluiceError, toErrorInfo } from '../../../shared/errors.ts';
import { DEFAULT_QUEUE, PRIORITIES } from '../../../shared/task.ts';
import { inSlices } from '../../base/async/time-slice.ts';
import type { Store } from '../core/store/store.ts';
import {
  NO_GROUP,
  type NewTask,
  type TaskRecord,
  noticeFields,
} from '../core/store/task-record.ts';
import type { ActiveRuns } from './active-runs.ts';
import { commandKeyOf, findResumableTasks, type ResumableTasks } from './resume-command.ts';
import type { GroupCache } from './scheduling/group-cache.ts';
import type { Drafting, TaskDraft } from './task-runner.ts';
import type { Scheduler } from './scheduling/scheduler.ts';
import { FRESH_START } from './task-controls.ts';
import type { TaskStates } from './task-states.ts';

export interface EnqueuerParts {
  store: Store;
  states: TaskStates;
  groups: GroupCache;
  runs: ActiveRuns;
  scheduler: Scheduler;
  /** Marks the tasks that commands asked for during this run of the engine. */
  foregroundRun: number;
}

type SharedFields = Omit<NewTask, keyof TaskDraft>;

/** Turns requests into rows. */
export class Enqueuer {
  readonly #parts: EnqueuerParts;
  /** Groups whose command is still there; no other command may adopt their tasks. */
  readonly #liveCommandGroups = new Set<number>();
  #lastAddedAt = 0;

  constructor(parts: EnqueuerParts) {
    this.#parts = parts;
  }

  /** Tasks added by `parent` join its group and queue unless the submission says otherwise. */
  async add<Item>(
    drafting: Drafting<Item>,
    submission: Submission,
    parent?: TaskRecord,
  ): Promise<Added> {
    const { store, groups, scheduler } = this.#parts;
    const { group } = submission;
    const commandKey = group?.foreground ? await commandKeyOf(drafting) : null;
    const earlier =
      commandKey === null
        ? undefined
        : await findResumableTasks(store, commandKey, this.#liveCommandGroups);

    const added: Added = { ids: [], groupId: null, rejected: [] };
    // Half a request must not look finished, or be missed by a member that fails fast.
    const release = scheduler.hold();
    try {
      const groupId = group
        ? this.#saveGroup(group, commandKey, earlier)
        : (parent?.groupId ?? NO_GROUP);
      const fields = this.#sharedFields(submission, groupId, parent);
      await inSlices(drafting.items, (items, offset) => {
        let position = store.tasks.positionBefore(fields.priority, Infinity) ?? 0;
        for (const [index, item] of items.entries()) {
          const draft = draftOrReject(drafting, item, offset + index, added);
          if (!draft) continue;
          const taken = this.#resumeEarlier(draft, fields, earlier);
          added.ids.push(taken ?? this.#parts.states.insert(draft, fields, ++position));
        }
      });
      for (const id of [groupId, ...(earlier?.donorGroupIds ?? [])]) groups.deleteIfEmpty(id);
      if (added.ids.length > 0 && groupId !== NO_GROUP) added.groupId = groupId;
    } finally {
      release();
    }
    await store.sql.durable();
    return added;
  }

  /** A command has ended. Unless all its work is done, running it again resumes the group. */
  async release(groupId: number): Promise<void> {
    const { store, groups } = this.#parts;
    this.#liveCommandGroups.delete(groupId);
    const group = groups.get(groupId);
    const allDone = store.counts
      .ofGroup(groupId)
      .every(({ state, tasks }) => state === 'done' || tasks === 0);
    if (group && allDone) groups.save({ ...group, commandKey: null });
    await store.sql.committed();
  }

  #saveGroup(request: GroupRequest, commandKey: string | null, earlier?: ResumableTasks): number {
    const id = this.#parts.groups.save({
      id: earlier?.groupId ?? null,
      name: request.name,
      failureMode: request.failureMode ?? 'collect',
      maxTasks: request.maxTasks ?? null,
      speedLimit: request.speedLimit ?? 0,
      commandKey,
    });
    if (commandKey !== null) this.#liveCommandGroups.add(id);
    return id;
  }

  #sharedFields(submission: Submission, groupId: number, parent?: TaskRecord): SharedFields {
    const { speedLimit, retry, stallTimeoutMs, onConflict, priority } = submission;
    // The time also tells which tasks were added together, so no two requests share one.
    this.#lastAddedAt = Math.max(Date.now(), this.#lastAddedAt + 1);
    const given = Object.entries({ speedLimit, retry, stallTimeoutMs, onConflict }).filter(
      ([, value]) => value !== undefined,
    );
    return {
      groupId,
      queue: submission.queue ?? parent?.queue ?? DEFAULT_QUEUE,
      foregroundRun: submission.group?.foreground
        ? this.#parts.foregroundRun
        : (parent?.foregroundRun ?? 0),
      priority: priority
        ? PRIORITIES.indexOf(priority)
        : (parent?.priority ?? PRIORITIES.indexOf('normal')),
      state: submission.paused ? 'paused' : 'waiting',
      options: { ...parent?.options, ...Object.fromEntries(given) },
      createdAt: this.#lastAddedAt,
    };
  }

  /** Continues an earlier task for the same work, under this request's options. */
  #resumeEarlier(
    draft: TaskDraft,
    fields: SharedFields,
    earlier?: ResumableTasks,
  ): number | undefined {
    const { states, runs } = this.#parts;
    const match = earlier?.take(draft);
    const task = match && runs.record(match.id);
    if (!task) return undefined;
    const { groupId, queue, foregroundRun, priority, options } = fields;
    if (match.resultIsGone)
      states.transition(task, 'redo', {
        path: null,
        bytes: 0,
        peakBytes: 0,
        ...noticeFields(null),
      });
    if (task.state === 'done') return task.id;
    states.update(task, {
      groupId,
      queue,
      foregroundRun,
      priority,
      options,
      spec: draft.spec,
      retryAt: 0,
      ...FRESH_START,
    });
    states.transition(task, task.state === 'paused' ? 'resume' : 'retry');
    return task.id;
  }
}

function draftOrReject<Item>(
  drafting: Drafting<Item>,
  item: Item,
  index: number,
  added: Added,
): TaskDraft | undefined {
  try {
    return drafting.draft(item);
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    added.rejected.push({ index, source: drafting.describe(item), error: toErrorInfo(error) });
    return undefined;
  }
}
