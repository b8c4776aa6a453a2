import { z } from 'zod';
import { problem } from './validation.ts';
import { msg } from './messages/message.ts';
import { CONFLICT_POLICIES, MAX_CONNECTIONS } from './task.ts';
import { networkShape } from './settings/network.ts';
import { MAX_PERIODS, organiseShape, periodSchema } from './settings/organise.ts';
import { desktopShape } from './settings/desktop.ts';
import { updatesShape } from './settings/updates.ts';
import { rpcShape } from './settings/rpc.ts';

const DAY_MS = 86_400_000;
const MAX_QUEUES = 100;

export const taskCountSchema = z.int().min(1).max(1000);
export const connectionsSchema = z.int().min(1).max(MAX_CONNECTIONS);
/** Bytes a second; 0 is no limit. */
export const speedLimitSchema = z.number().min(0);
export const stallTimeoutSchema = z.number().positive().max(DAY_MS);
export const queueNameSchema = z.string().min(1).max(100);

export const retryPolicySchema = z.strictObject({
  backoff: z.enum(['fixed', 'exponential']),
  /** Further tries after a failure; progress starts the count again. */
  retries: z.int().min(0),
  waitMs: z.number().min(0).max(DAY_MS),
});
export type RetryPolicy = z.infer<typeof retryPolicySchema>;

export const namedQueueSchema = z.strictObject({
  name: queueNameSchema,
  maxTasks: taskCountSchema,
  /** One budget for its tasks, inside the total one. */
  speedLimit: speedLimitSchema.optional(),
  /** When its tasks may run. With none, always. */
  hours: z.array(periodSchema).max(MAX_PERIODS).optional(),
});
export type NamedQueue = z.infer<typeof namedQueueSchema>;

export const settingsSchema = z.strictObject({
  downloadDir: z.string().min(1),
  /** While true, no task runs; they keep their place. */
  queuePaused: z.boolean(),
  maxTasks: taskCountSchema,
  maxTasksPerHost: taskCountSchema,
  queues: z
    .array(namedQueueSchema)
    .max(MAX_QUEUES)
    .refine(
      (queues) => new Set(queues.map(({ name }) => name)).size === queues.length,
      problem(msg('settings.duplicateQueue')),
    ),
  connections: connectionsSchema,
  speedLimit: speedLimitSchema,
  stallTimeoutMs: stallTimeoutSchema,
  retry: retryPolicySchema,
  onConflict: z.enum(CONFLICT_POLICIES),
  theme: z.enum(['system', 'light', 'dark']),
  ...rpcShape,
  ...updatesShape,
  ...desktopShape,
  ...organiseShape,
  ...networkShape,
});
export type Settings = z.infer<typeof settingsSchema>;
