import { z } from 'zod';
import { CHECKSUM_ALGORITHMS, type Checksum } from '../checksum.ts';
import { queueNameSchema, speedLimitSchema } from '../settings.ts';
import {
  PRIORITIES,
  TASK_STATES,
  type DayTotals,
  type Group,
  type HistoryEntry,
  type QueueSummary,
  type StateCounts,
  type Task,
  type TaskDetails,
  MAX_STARTED_AT_ONCE,
} from '../task.ts';
import { idSchema, noParams, takes } from './method.ts';
import { pageShape, searchSchema } from './paging.ts';
import { rowMethods } from './task-rows.ts';

const statesSchema = z.array(z.enum(TASK_STATES));

/** The tasks that match every given field; `{}` selects all. */
export const selectionSchema = z.strictObject({
  ids: z.array(idSchema).optional(),
  groupId: idSchema.optional(),
  states: statesSchema.optional(),
});
export type Selection = z.infer<typeof selectionSchema>;

const actionSchema = z.enum(['pause', 'resume', 'cancel', 'retry', 'remove']);
export type TaskAction = z.infer<typeof actionSchema>;

const changesSchema = z.strictObject({
  priority: z.enum(PRIORITIES).optional(),
  queue: queueNameSchema.optional(),
  speedLimit: speedLimitSchema.optional(),
});
export type TaskChanges = z.infer<typeof changesSchema>;

/** A moved task takes the priority of its new neighbour, so it lands where it was put. */
const placeSchema = z.union([
  z.enum(['top', 'bottom']),
  z.strictObject({ beforeId: idSchema }),
  z.strictObject({ afterId: idSchema }),
]);
export type QueuePosition = z.infer<typeof placeSchema>;

export interface Removal {
  id: number;
  count: number;
}

export interface HistoryPage {
  total: number;
  entries: HistoryEntry[];
  /** Of all that matches, not only of this page. Newest first. */
  days: DayTotals[];
}

export const taskMethods = {
  ...rowMethods,
  /** In queue order: by priority, then by position. */
  'tasks.list': takes(z.strictObject({ selection: selectionSchema, ...pageShape })).returns<{
    total: number;
    tasks: Task[];
  }>(),
  'tasks.count': takes(z.strictObject({ selection: selectionSchema })).returns<StateCounts>(),
  'tasks.details': takes(z.strictObject({ id: idSchema })).returns<TaskDetails>(),
  /**
   * Tasks whose state does not allow the action are left alone. It answers once running tasks
   * have stopped. `foreground` lets the tasks run in an engine that runs only commands' work.
   */
  'tasks.control': takes(
    z.strictObject({
      action: actionSchema,
      selection: selectionSchema,
      foreground: z.boolean().optional(),
    }),
  ).returns<{ changed: number }>(),
  /**
   * Starts waiting or paused tasks now, whatever the limits, the queue's hours, a paused queue or
   * a server's `Retry-After`. They stay exempt until they end, or they or the queue are paused.
   */
  'tasks.start': takes(
    z.strictObject({
      ids: z.array(idSchema).max(MAX_STARTED_AT_ONCE),
      foreground: z.boolean().optional(),
    }),
  ).returns<{ changed: number }>(),
  'tasks.update': takes(
    z.strictObject({ selection: selectionSchema, changes: changesSchema }),
  ).returns(),
  'tasks.move': takes(z.strictObject({ selection: selectionSchema, to: placeSchema })).returns(),
  /** Reads a finished task's file as it is now. */
  'tasks.checksum': takes(
    z.strictObject({ id: idSchema, algorithm: z.enum(CHECKSUM_ALGORITHMS) }),
  ).returns<Checksum>(),
  /** Takes tasks off the list, but keeps them and their partial data for two minutes. */
  'removals.begin': takes(z.strictObject({ selection: selectionSchema })).returns<Removal>(),
  /** Each task returns to its place. One that was running goes on. */
  'removals.undo': takes(z.strictObject({ id: idSchema })).returns(),
  /** Deletes the partial data now. Quitting does so too. */
  'removals.finish': takes(z.strictObject({ id: idSchema })).returns(),
  /** All of them, those with these `ids`, or so many of the `newest` that have several tasks. */
  'groups.list': takes(
    z.strictObject({ ids: z.array(idSchema).optional(), newest: z.int().min(0).optional() }),
  ).returns<Group[]>(),
  /** A command has ended. If all its tasks are done, the same command starts afresh next time. */
  'groups.release': takes(z.strictObject({ id: idSchema })).returns(),
  'queue.summary': takes(noParams).returns<QueueSummary>(),
  /** Makes an engine that runs only commands' work run every task, or stop doing so. Counted. */
  'queue.runEverything': takes(z.strictObject({ enabled: z.boolean() })).returns(),
  /** Newest first. */
  'history.list': takes(
    z.strictObject({ search: searchSchema.optional(), ...pageShape }),
  ).returns<HistoryPage>(),
  'history.get': takes(z.strictObject({ id: idSchema })).returns<HistoryEntry | null>(),
  /** Leaves tasks and files alone. */
  'history.clear': takes(noParams).returns(),
};

export interface TaskEvents {
  /** Coalesced: at most ten a second, and none while nothing happens. */
  'tasks.changed': {
    /** The running tasks. */
    running: Task[];
    /** Tasks were added, removed or moved, or changed state: ask again for the rows on screen. */
    listChanged: boolean;
    summary: QueueSummary;
  };
  /** Every task that became done, failed, cancelled or paused, in batches, once that is stored. */
  'tasks.ended': Task[];
  /** Nothing runs and nothing waits any more. */
  'queue.finished': QueueSummary;
}
