import { traitsOf, type TaskKind } from './task-kinds.ts';
import type { ErrorInfo } from './errors.ts';
import type { Message } from './messages/message.ts';

export type { TaskKind };

export const isDownload = (kind: TaskKind): boolean => traitsOf(kind).isDownload;

export const TASK_STATES = ['waiting', 'running', 'paused', 'done', 'failed', 'cancelled'] as const;
export type TaskState = (typeof TASK_STATES)[number];

export type RunPhase = 'connecting' | 'transferring' | 'verifying';
export type PhaseTimings = Record<'waiting' | RunPhase, number>;

export const PRIORITIES = ['high', 'normal', 'low'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** What to do when the destination already holds a file. */
export const CONFLICT_POLICIES = ['rename', 'skip', 'replace'] as const;
export type ConflictPolicy = (typeof CONFLICT_POLICIES)[number];

/** `queue` is the unfinished tasks in the order they will run, then the others, latest first. */
export const SORT_KEYS = ['queue', 'name', 'size', 'status', 'added'] as const;
export type SortKey = (typeof SORT_KEYS)[number];

export const DEFAULT_QUEUE = 'default';
export const MAX_STARTED_AT_ONCE = 100;
export const MAX_CONNECTIONS = 16;
export const MAX_SEARCH_LENGTH = 200;

/** Why a waiting task has not started. Times are milliseconds since the epoch. */
export type WaitReason =
  | { type: 'slot' }
  | { type: 'queue-paused' }
  | { type: 'queue-limit'; queue: string }
  | { type: 'queue-hours'; queue: string; opensAt: number }
  | { type: 'host-limit'; host: string }
  | { type: 'host-cooldown'; host: string; until: number }
  | { type: 'network' }
  | { type: 'battery' }
  | { type: 'metered' }
  /** Neither the app nor `sluice serve` is running, and no command has asked for this task. */
  | { type: 'not-running' }
  /** The database cannot be written. */
  | { type: 'stalled' }
  | { type: 'retry'; at: number };

/** A task as clients see it. It holds no secrets. */
export interface Task {
  id: number;
  kind: TaskKind;
  groupId: number | null;
  queue: string;
  priority: Priority;
  state: TaskState;
  /** Set while running. */
  phase: RunPhase | null;
  /** Set while waiting. */
  waitingFor: WaitReason | null;
  source: string;
  /** The best name known so far; the server may give another. */
  name: string;
  dir: string;
  /** The final path, once it is chosen. */
  path: string | null;
  bytes: number;
  totalBytes: number | null;
  bytesPerSecond: number;
  secondsLeft: number | null;
  connections: number;
  /** This task's own limit in bytes a second; 0 is none. */
  speedLimit: number;
  /** Why it failed, or why it waits for a retry. */
  error: ErrorInfo | null;
  /** Something the user should know that is no failure, such as a restart or a skipped file. */
  notice: string | null;
  /** The notice as a catalogue key and parameters. Rows of earlier releases have none. */
  noticeTemplate: Message | null;
  /** False while pausing the task or quitting would discard the data that has arrived. */
  canResume: boolean;
  /** Failures since it last made progress. */
  failures: number;
  timingsMs: PhaseTimings;
  createdAt: number;
  finishedAt: number | null;
}

/** Bytes from `start` up to, but not including, `end`. */
export interface ByteRange {
  start: number;
  end: number;
}

export interface ConnectionView {
  host: string;
  /** What this connection has yet to fetch. */
  range: ByteRange;
  bytesPerSecond: number;
}

export interface TaskLogLine {
  at: number;
  /** In English. */
  message: string;
  template?: Message;
}

export interface TaskDetails {
  task: Task;
  /** The parts of the file that have arrived. */
  segments: ByteRange[];
  connections: ConnectionView[];
  log: TaskLogLine[];
}

export type StateCounts = Record<TaskState, number>;

export const FAILURE_MODES = ['collect', 'fail-fast'] as const;
export type FailureMode = (typeof FAILURE_MODES)[number];

export interface Group {
  id: number;
  name: string;
  /** `fail-fast` cancels the unfinished members at the first failure. */
  failureMode: FailureMode;
  counts: StateCounts;
  bytes: number;
  /** The sum of the sizes known so far. */
  totalBytes: number;
}

export interface QueueSummary {
  counts: StateCounts;
  bytesPerSecond: number;
  /** Progress of the waiting and running tasks, as far as their sizes are known. */
  bytes: number;
  totalBytes: number;
}

export interface HistoryEntry {
  id: number;
  kind: TaskKind;
  source: string;
  name: string;
  path: string | null;
  bytes: number;
  state: TaskState;
  error: ErrorInfo | null;
  finishedAt: number;
}

/** What ended on one day of the engine's time zone. */
export interface DayTotals {
  startsAt: number;
  tasks: number;
  failed: number;
  /** Of the tasks that were done. */
  bytes: number;
}
