import { z } from 'zod';
import { queueNameSchema, speedLimitSchema } from '../settings.ts';
import {
  PRIORITIES,
  TASK_STATES,
  type Group,
  type HistoryEntry,
  type QueueSummary,
  type Task,
  type TaskDetails,
} from '../task.ts';
import { idSchema, noParams, takes } from './method.ts';

const MAX_PAGE = 5000;
const page = { offset: z.int().min(0), limit: z.int().min(0).max(MAX_PAGE) };
const statesSchema = z.array(z.enum(TASK_STATES));

/** The tasks that match every given field; `{}` selects all. */
const selectionSchema = z.strictObject({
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
const placeSchema = z.union([z.enum(['top', 'bottom']), z.strictObject({ beforeId: idSchema })]);
export type Place = z.infer<typeof placeSchema>;

export const taskMethods = {
  /** In queue order: by priority, then by position. */
  'tasks.list': takes(z.strictObject({ selection: selectionSchema, ...page })).returns<{
    total: number;
    tasks: Task[];
  }>(),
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
  'tasks.update': takes(
    z.strictObject({ selection: selectionSchema, changes: changesSchema }),
  ).returns(),
  'tasks.move': takes(z.strictObject({ selection: selectionSchema, to: placeSchema })).returns(),
  'groups.list': takes(z.strictObject({ ids: z.array(idSchema).optional() })).returns<Group[]>(),
  /** A command has ended. If all its tasks are done, the same command starts afresh next time. */
  'groups.release': takes(z.strictObject({ id: idSchema })).returns(),
  'queue.summary': takes(noParams).returns<QueueSummary>(),
  /** Makes an engine that runs only commands' work run every task, or stop doing so. Counted. */
  'queue.runEverything': takes(z.strictObject({ enabled: z.boolean() })).returns(),
  /** Newest first. */
  'history.list': takes(z.strictObject(page)).returns<{ total: number; entries: HistoryEntry[] }>(),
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
