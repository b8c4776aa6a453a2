import type { Added, GroupRequest, Submission } from '../../../shared/api/submission.ts';
import { SluiceError, toErrorInfo } from '../../../shared/errors.ts';
import { DEFAULT_QUEUE, PRIORITIES } from '../../../shared/task.ts';
import { inSlices } from '../../base/async/time-slice.ts';
import type { Store } from '../core/store/store.ts';
import {
  NO_GROUP,
  type TaskRecord,
  noticeFields,
  type SharedFields,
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

/** Above this, drafting a command's items twice is better than holding their drafts in memory. */
const MAX_KEPT_DRAFTS = 50_000;

/** Turns requests into rows. */
export class Enqueuer {
  readonly #parts: EnqueuerParts;
  /** Groups whose command is still running; no other command may adopt their tasks. */
  readonly #liveCommandGroups = new Set<number>();
  #lastAddedAt = 0;

  constructor(parts: EnqueuerParts) {
    this.#parts = parts;
  }

  /** Tasks added by `parent` join its group and queue unless the submission says otherwise. */
  async add<Item>(
    request: Drafting<Item>,
    submission: Submission,
    parent?: TaskRecord,
  ): Promise<Added> {
    const { store, groups, scheduler } = this.#parts;
    const { group } = submission;
    // A command is recognised by its drafts, so they are needed before the first is stored.
    const drafting = group?.foreground ? keepingDrafts(request) : request;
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
        const drafts = items.flatMap(
          (item, index) => draftOrReject(drafting, item, offset + index, added) ?? [],
        );
        added.ids.push(...this.#store(drafts, fields, earlier));
      });
      request.onStored?.(added.ids);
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

  /** Returns a task's id for each draft, in order. */
  #store(drafts: TaskDraft[], fields: SharedFields, earlier?: ResumableTasks): number[] {
    const { store, states } = this.#parts;
    const resumedIds = drafts.map((draft) => this.#resumeEarlier(draft, fields, earlier));
    const fresh = drafts.filter((_, index) => resumedIds[index] === undefined);
    const last = store.tasks.positionBefore(fields.priority, Infinity) ?? 0;
    const newIds = states.insertAll(fresh, fields, last + 1).reverse();
    return resumedIds.map((id) => id ?? (newIds.pop() as number));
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

function keepingDrafts<Item>(drafting: Drafting<Item>): Drafting<Item> {
  if (drafting.items.length > MAX_KEPT_DRAFTS) return drafting;
  const drafts = new Map<Item, TaskDraft>();
  return {
    items: drafting.items,
    describe: (item) => drafting.describe(item),
    draft(item) {
      const draft = drafts.get(item) ?? drafting.draft(item);
      drafts.set(item, draft);
      return draft;
    },
  };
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
