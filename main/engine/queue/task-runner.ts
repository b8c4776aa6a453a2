import type { Added, Submission } from '../../../shared/api/submission.ts';
import type {
  ByteRange,
  ConflictPolicy,
  ConnectionView,
  RunPhase,
  TaskKind,
} from '../../../shared/task.ts';
import type { Message } from '../../../shared/messages/message.ts';
import type { Throttle } from '../core/rate-limiter.ts';
import type { TaskRecord, OwnFields } from '../core/store/task-record.ts';

/** What a feature says about a task that it wants done. */
export interface TaskDraft<Spec = unknown> extends OwnFields<Spec> {
  /** Whatever else makes this another request when the same source goes to the same place. */
  variant?: string;
}

/** Throws a `SluiceError` to reject one item while the others go on. */
export interface Drafting<Item> {
  items: readonly Item[];
  draft(item: Item): TaskDraft;
  /** Names a rejected item, without its secrets. */
  describe(item: Item): string;
  /** Runs once the tasks are stored, before any of them can start. */
  onStored?(ids: number[]): void;
}

export interface Progress<Checkpoint> {
  checkpoint?: Checkpoint | null;
  /** Only ranges that have been flushed to disk. */
  segments?: readonly ByteRange[];
}

export interface LiveDetails {
  segments: ByteRange[];
  connections: ConnectionView[];
}

/** A running task's view of the queue. Once the run has ended, nothing it does is recorded. */
export interface TaskContext<Spec = unknown, Checkpoint = unknown> {
  readonly task: Readonly<TaskRecord<Spec, Checkpoint>>;
  readonly signal: AbortSignal;
  readonly throttle: Throttle;
  readonly bytesPerSecond: number;
  readonly stallTimeoutMs: number;
  readonly onConflict: ConflictPolicy;
  /** False while stopping would lose what has arrived, so a lowered limit lets it finish. */
  resumable: boolean;
  /** Asked when a client wants to see the connections. */
  describe: (() => LiveDetails) | undefined;

  setPhase(phase: RunPhase): void;
  /** Says where the task stands, without counting toward its speed. */
  setProgress(bytes: number, totalBytes: number | null): void;
  addBytes(bytes: number): void;
  /** Makes `path` this task's destination, unless another task holds it. */
  claimPath(path: string): boolean;
  releasePath(): void;
  /** Lets the next task start while this one only waits for a shared flush. The caller bounds how many do. */
  releaseSlot(): void;
  storedSegments(): ByteRange[];
  /** Resolves once the progress would survive a kill; with `durable`, a power cut too. */
  save(progress: Progress<Checkpoint>, options?: { durable: boolean }): Promise<void>;
  /** Adds a line to the task's own log, which users see. */
  log(message: Message): void;
  /** Logs the message and shows it on the task. */
  notify(message: Message): void;
  /** Adds tasks to this one's group and queue. It does not wait for them, so it cannot deadlock. */
  add<Item>(drafting: Drafting<Item>, submission?: Submission): Promise<Added>;
}

/** Does one kind of task. */
export interface TaskRunner<Spec = unknown, Checkpoint = unknown> {
  /** Resolves when the result is whole and on disk. On an abort it saves its progress and rejects. */
  run(context: TaskContext<Spec, Checkpoint>): Promise<void>;
  /** Removes the partial files that a checkpoint stands for. */
  discard(task: TaskRecord<Spec>, checkpoint: Checkpoint): Promise<void>;
}

/** Runners load on first use, so a command pays only for the kinds that it needs. */
export type Runners = Record<TaskKind, () => Promise<TaskRunner>>;
