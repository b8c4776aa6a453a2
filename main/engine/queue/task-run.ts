import { setMaxListeners } from 'node:events';
import type { Added, Submission } from '../../../shared/api/submission.ts';
import type { ByteRange, ConflictPolicy, PhaseTimings, RunPhase } from '../../../shared/task.ts';
import { inEnglish, type Message } from '../../../shared/messages/message.ts';
import { SpeedMeter } from '../../base/async/speed-meter.ts';
import { deferred } from '../../base/async/abort.ts';
import type { TaskThrottle } from '../core/rate-limiter.ts';
import type { Store } from '../core/store/store.ts';
import { type TaskPatch, type TaskRecord, noticeFields } from '../core/store/task-record.ts';
import type { Drafting, LiveDetails, Progress, TaskContext } from './task-runner.ts';
import { NO_TIME } from './task-states.ts';
import type { Logger } from '../core/logger.ts';

const SPEED_WINDOW_MS = 3000;
const MAX_LOG_LINES = 100;

/** What becomes of a task that is stopped. A quit and a lowered limit both requeue. */
export type StopKind = 'pause' | 'cancel' | 'requeue';

/** The reason of a task's abort signal. A timeout is an error, never one of these. */
export class Stopped extends Error {
  readonly kind: StopKind;

  constructor(kind: StopKind) {
    super(`The task was stopped (${kind}).`);
    this.kind = kind;
  }
}

export type AddFromTask = <Item>(
  drafting: Drafting<Item>,
  submission: Submission,
  parent: TaskRecord,
) => Promise<Added>;

export interface RunServices {
  store: Store;
  log: Logger;
  addFromTask: AddFromTask;
  releaseSlot: (run: TaskRun) => void;
}

/** One attempt at a task: its live state, and the context that its runner gets. */
export class TaskRun implements TaskContext {
  readonly task: TaskRecord;
  readonly throttle: TaskThrottle;
  readonly settled = deferred();
  resumable = true;
  describe: (() => LiveDetails) | undefined;
  phase: RunPhase = 'connecting';
  /** The latest request wins, so it can differ from the signal's reason. */
  stopKind: StopKind | undefined;

  readonly #store: Store;
  readonly #log: Logger;
  readonly #addFromTask: AddFromTask;
  readonly #releaseSlot: RunServices['releaseSlot'];
  readonly #meter = new SpeedMeter(SPEED_WINDOW_MS);
  readonly #abort = new AbortController();
  readonly #timings: PhaseTimings;
  #phaseStartedAt = performance.now();
  #ended = false;

  constructor(task: TaskRecord, throttle: TaskThrottle, services: RunServices) {
    const { store, log, addFromTask, releaseSlot } = services;
    this.#releaseSlot = releaseSlot;
    this.task = task;
    this.throttle = throttle;
    this.#store = store;
    this.#log = log;
    this.#addFromTask = addFromTask;
    this.#timings = { ...(task.timingsMs ?? NO_TIME) };
    // Every connection of the task listens.
    setMaxListeners(0, this.signal);
  }

  get signal(): AbortSignal {
    return this.#abort.signal;
  }

  get bytesPerSecond(): number {
    return this.phase === 'transferring' ? Math.round(this.#meter.bytesPerSecond()) : 0;
  }

  get stallTimeoutMs(): number {
    return this.task.options.stallTimeoutMs ?? this.#store.settings.current.stallTimeoutMs;
  }

  get onConflict(): ConflictPolicy {
    return this.task.options.onConflict ?? this.#store.settings.current.onConflict;
  }

  get timingsMs(): PhaseTimings {
    const inPhase = Math.round(performance.now() - this.#phaseStartedAt);
    return { ...this.#timings, [this.phase]: this.#timings[this.phase] + inPhase };
  }

  setPhase(phase: RunPhase): void {
    const now = performance.now();
    this.#timings[this.phase] += Math.round(now - this.#phaseStartedAt);
    this.#phaseStartedAt = now;
    this.phase = phase;
  }

  setProgress(bytes: number, totalBytes: number | null): void {
    if (!this.#ended) Object.assign(this.task, { bytes, totalBytes });
  }

  addBytes(bytes: number): void {
    if (this.#ended) return;
    this.task.bytes += bytes;
    this.#meter.add(bytes);
  }

  claimPath(path: string): boolean {
    this.#requireLive();
    if (this.#store.tasks.isPathHeld(path, this.task)) return false;
    this.#write({ path });
    return true;
  }

  releasePath(): void {
    this.#write({ path: null });
  }

  releaseSlot(): void {
    if (!this.#ended) this.#releaseSlot(this);
  }

  storedSegments(): ByteRange[] {
    return this.#store.segments.of(this.task.id);
  }

  async save(
    { checkpoint, segments }: Progress<unknown>,
    options?: { durable: boolean },
  ): Promise<void> {
    const { bytes, totalBytes, notice, noticeTemplate } = this.task;
    // Figures cost an update of the totals, and before the first byte they are not worth it.
    const patch: TaskPatch = bytes > 0 || segments ? { bytes, totalBytes } : {};
    Object.assign(patch, { notice, noticeTemplate });
    if (checkpoint !== undefined) patch.checkpoint = checkpoint;
    this.#write(patch);
    if (segments) this.#store.segments.replace(this.task.id, segments);
    await (options?.durable ? this.#store.sql.durable() : this.#store.sql.committed());
  }

  log(template: Message): void {
    const line = { at: Date.now(), message: inEnglish(template), template };
    this.task.log = [...(this.task.log ?? []), line].slice(-MAX_LOG_LINES);
    this.#log.info(`Task ${this.task.id}: ${line.message}`);
  }

  notify(message: Message): void {
    this.log(message);
    Object.assign(this.task, noticeFields(message));
  }

  async add<Item>(drafting: Drafting<Item>, submission: Submission = {}): Promise<Added> {
    this.signal.throwIfAborted();
    this.#requireLive();
    return this.#addFromTask(drafting, submission, this.task);
  }

  stop(kind: StopKind): void {
    this.stopKind = kind;
    this.#abort.abort(new Stopped(kind));
  }

  /** Cuts the runner off. Returns false if that was done before. */
  end(): boolean {
    if (this.#ended) return false;
    this.#ended = true;
    this.throttle.close();
    return true;
  }

  /** The fields that changed in memory during the run. */
  unsavedFields(): TaskPatch {
    const { bytes, peakBytes, totalBytes, notice, noticeTemplate, log } = this.task;
    const timingsMs = this.timingsMs;
    return {
      bytes,
      peakBytes: Math.max(bytes, peakBytes),
      totalBytes,
      notice,
      noticeTemplate,
      log,
      timingsMs,
    };
  }

  #write(patch: TaskPatch): void {
    this.#requireLive();
    this.#store.tasks.update(this.task.id, patch);
    Object.assign(this.task, patch);
  }

  #requireLive(): void {
    if (this.#ended) throw new Stopped(this.stopKind ?? 'requeue');
  }
}
