import { z } from 'zod';
import type { ErrorInfo } from '../errors.ts';
import {
  queueNameSchema,
  retryPolicySchema,
  speedLimitSchema,
  stallTimeoutSchema,
  taskCountSchema,
} from '../settings.ts';
import { CONFLICT_POLICIES, FAILURE_MODES, PRIORITIES } from '../task.ts';

export const groupRequestSchema = z.strictObject({
  name: z.string().max(500),
  failureMode: z.enum(FAILURE_MODES).optional(),
  /** Members that run at once. It stands in for the global and per-host limits. */
  maxTasks: taskCountSchema.optional(),
  /** One budget for all members, inside the global one. */
  speedLimit: speedLimitSchema.optional(),
  /**
   * Marks the group as the work of a foreground command. It runs even where the engine runs
   * nothing else, and the same request resumes it until `groups.release` closes it.
   */
  foreground: z.boolean().optional(),
});
export type GroupRequest = z.infer<typeof groupRequestSchema>;

/** Choices that every kind of task has. What is left out follows the settings. */
export const submissionSchema = z.strictObject({
  group: groupRequestSchema.optional(),
  queue: queueNameSchema.optional(),
  priority: z.enum(PRIORITIES).optional(),
  paused: z.boolean().optional(),
  /** For each task by itself. */
  speedLimit: speedLimitSchema.optional(),
  retry: retryPolicySchema.partial().optional(),
  stallTimeoutMs: stallTimeoutSchema.optional(),
  onConflict: z.enum(CONFLICT_POLICIES).optional(),
});
export type Submission = z.infer<typeof submissionSchema>;

/** The answer to an add. By the time it arrives, the tasks are on disk. */
export interface Added {
  ids: number[];
  groupId: number | null;
  /** Items that made no task, by their index in the request. The others still run. */
  rejected: { index: number; source: string; error: ErrorInfo }[];
}
