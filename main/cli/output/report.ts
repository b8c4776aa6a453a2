import type { ErrorInfo } from '../../../shared/errors.ts';
import { formatBytes, formatDuration } from '../../../shared/format.ts';
import { TASK_STATES, type Task, type TaskState } from '../../../shared/task.ts';
import { EXIT, type ExitStatus } from '../exit-status.ts';
import type { TaskObserver } from '../foreground/follow-tasks.ts';
import { outcomeOf, printOutcomes, type Outcome, type ReportOptions } from './outcome.ts';
import { canShowProgress, ProgressDisplay } from './progress-display.ts';
import { stderr, stdout, warn } from './streams.ts';
import { describeWait } from './wait-reason.ts';

const NO_FILE = { path: null, bytes: 0, totalBytes: null };

/** What a foreground command shows while its tasks run, and how it ends. */
export class Report implements TaskObserver {
  readonly #options: ReportOptions;
  readonly #total: number;
  readonly #sourceOf: (id: number) => string;
  readonly #display: ProgressDisplay | undefined;
  readonly #counts = new Map<TaskState, number>();
  readonly #startedAt = performance.now();
  /** Running tasks whose data a pause would discard. */
  readonly #unresumable = new Set<number>();
  /** The names of those that were then paused. */
  readonly #discarded: string[] = [];
  #ended = 0;
  #bytesDone = 0;
  #lastWait: string | null = null;

  constructor(options: ReportOptions, total: number, sourceOf: (id: number) => string) {
    this.#options = options;
    this.#total = total;
    this.#sourceOf = sourceOf;
    this.#display = !options.quiet && canShowProgress() ? new ProgressDisplay() : undefined;
  }

  ended(tasks: Task[]): void {
    for (const { id, state, name } of tasks) {
      if (this.#unresumable.delete(id) && state === 'paused') this.#discarded.push(name);
    }
    this.#print(tasks.map(outcomeOf));
  }

  removed(id: number): void {
    const notice = 'It was removed from the queue.';
    this.#print([{ id, source: this.#sourceOf(id), state: 'cancelled', ...NO_FILE, notice }]);
  }

  rejected(source: string, error: ErrorInfo, line: number | undefined): void {
    this.#print([{ id: null, source, state: 'failed', ...NO_FILE, error, line }]);
  }

  running(running: Task[]): void {
    for (const { id, canResume } of running) {
      if (canResume) this.#unresumable.delete(id);
      else this.#unresumable.add(id);
    }
    const [ended, total, bytesDone] = [this.#ended, this.#total, this.#bytesDone];
    this.#display?.draw({ running, ended, total, bytesDone });
  }

  waiting(task: Task): void {
    const wait = describeWait(task);
    if (wait === null || wait === this.#lastWait || this.#options.quiet) return;
    this.#lastWait = wait;
    this.clearProgress();
    warn(wait);
  }

  flushed(): Promise<void> {
    return stdout.flushed();
  }

  clearProgress(): void {
    this.#display?.clear();
  }

  conclude(interrupted: boolean): ExitStatus {
    const allDone = (this.#counts.get('done') ?? 0) === this.#total;
    const { quiet, json } = this.#options;
    if (this.#total > 1 && !quiet && !json) {
      const counts = TASK_STATES.filter((state) => this.#counts.has(state))
        .map((state) => `${this.#counts.get(state)} ${state}`)
        .join(', ');
      const duration = formatDuration((performance.now() - this.#startedAt) / 1000);
      stderr.write(`${counts}; ${formatBytes(this.#bytesDone)} in ${duration}\n`);
    }
    if (allDone) return EXIT.done;
    for (const name of this.#discarded)
      warn(`${name} cannot be resumed, so it will start again from the beginning.`);
    if (!interrupted) return EXIT.failed;
    const canContinue = this.#discarded.length < (this.#counts.get('paused') ?? Infinity);
    if (!quiet && canContinue) warn('Paused. Run the same command again to continue.');
    return EXIT.interrupted;
  }

  #print(outcomes: Outcome[]): void {
    for (const { state, bytes } of outcomes) {
      this.#counts.set(state, (this.#counts.get(state) ?? 0) + 1);
      if (state === 'done') this.#bytesDone += bytes;
    }
    this.#ended += outcomes.length;
    this.clearProgress();
    // Stopping a long list ends thousands of tasks that never began; the summary counts those.
    const isWorthPrinting = ({ state, bytes }: Outcome): boolean =>
      state === 'done' || state === 'failed' || bytes > 0 || this.#total === 1;
    printOutcomes(this.#options.json ? outcomes : outcomes.filter(isWorthPrinting), this.#options);
  }
}
