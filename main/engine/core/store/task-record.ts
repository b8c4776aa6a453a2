import type { ErrorInfo } from '../../../../shared/errors.ts';
import type { RetryPolicy } from '../../../../shared/settings.ts';
import type {
  ConflictPolicy,
  PhaseTimings,
  TaskKind,
  TaskLogLine,
  TaskState,
} from '../../../../shared/task.ts';
import { inEnglish, type Message } from '../../../../shared/messages/message.ts';

export const NO_GROUP = 0;
/** The host of work that never leaves this machine. It has no per-host limit. */
export const NO_HOST = '';

/** A task's own choices. What is left out follows the settings at the time it runs. */
export interface TaskOptions {
  speedLimit?: number;
  retry?: Partial<RetryPolicy>;
  stallTimeoutMs?: number;
  onConflict?: ConflictPolicy;
}

/** What a task's row starts with. */
export interface NewTask<Spec = unknown> {
  kind: TaskKind;
  groupId: number;
  queue: string;
  host: string;
  foregroundRun: number;
  /** An index into `PRIORITIES`. */
  priority: number;
  state: TaskState;
  /** For display: never holds a secret. */
  source: string;
  /** The name expected when the task was added. `path` has the real one. */
  name: string;
  dir: string;
  /** What to do. Only the runner of this kind reads it. */
  spec: Spec;
  options: TaskOptions;
  createdAt: number;
}

/** What differs among the tasks of one request, and what they have in common. */
export type OwnFields<Spec = unknown> = Pick<
  NewTask<Spec>,
  'kind' | 'host' | 'source' | 'name' | 'dir' | 'spec'
>;
export type SharedFields = Omit<NewTask, keyof OwnFields>;

export interface TaskRecord<Spec = unknown, Checkpoint = unknown> extends NewTask<Spec> {
  id: number;
  position: number;
  path: string | null;
  /** What the runner needs in order to go on. Not null while partial files may exist. */
  checkpoint: Checkpoint | null;
  bytes: number;
  /** The most it ever had: only passing this counts as progress for the retry policy. */
  peakBytes: number;
  totalBytes: number | null;
  error: ErrorInfo | null;
  notice: string | null;
  noticeTemplate: Message | null;
  failures: number;
  /** While in back-off, when it may start again; otherwise 0. */
  retryAt: number;
  timingsMs: PhaseTimings | null;
  log: TaskLogLine[] | null;
  changedAt: number;
}

export type TaskPatch = Partial<Omit<TaskRecord, 'id'>>;

/** A notice is stored twice: in English, and as a template for clients that translate. */
export function noticeFields(
  notice: Message | null,
): Pick<TaskRecord, 'notice' | 'noticeTemplate'> {
  return { notice: notice && inEnglish(notice), noticeTemplate: notice };
}
