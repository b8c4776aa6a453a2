import { SluiceError, toErrorInfo, type ErrorInfo } from '../../../../../shared/errors.ts';
import { noTotals, type SyncTotals } from '../../../../../shared/sync.ts';
import { Runs, type Done, type StoredRun } from '../store/runs.ts';
import type { Connection } from '../../../core/store/connection.ts';
import type { SyncContext } from '../spec.ts';

const CHANGES_PER_ROW = 500;
const LOGGED_FAILURES = 50;

/** Writes the history of one run. A run that was paused or is tried again goes on in its record. */
export class Journal {
  /** Of this attempt. */
  readonly totals: SyncTotals = noTotals();
  foldsCase = false;

  readonly #runs: Runs;
  readonly #context: SyncContext;
  readonly #bondId: number;
  readonly #failures: ErrorInfo[] = [];
  #unwritten: Done[] = [];
  #run: StoredRun | undefined;

  constructor(sql: Connection, bondId: number, context: SyncContext) {
    this.#runs = new Runs(sql);
    this.#context = context;
    this.#bondId = bondId;
    const [last] = this.#runs.list(bondId, 1);
    const { id, failures } = context.task;
    if (last?.taskId === id && !last.undone && (last.state !== 'failed' || failures > 0))
      this.#run = { ...last, state: 'running', totals: { ...last.totals, problem: 0 } };
  }

  add(done: Done): void {
    const counted = done.error ? 'problem' : done.action;
    const bytes = counted === 'copy' ? (done.made?.size ?? 0) : 0;
    for (const totals of [this.totals, this.#open().totals]) {
      totals[counted]++;
      totals.bytes += bytes;
    }
    if (done.error && this.#failures.push(done.error) <= LOGGED_FAILURES)
      this.#context.log(done.error.message);
    if (this.#unwritten.push(done) >= CHANGES_PER_ROW) this.write();
  }

  write(): void {
    if (!this.#run) return;
    if (this.#unwritten.length > 0) this.#runs.addChanges(this.#run.id, this.#unwritten);
    this.#unwritten = [];
    this.#runs.save(this.#run);
  }

  /** One failing file does not stop the rest, but it does fail the run. */
  throwIfAnyFailed(): void {
    const [first] = this.#failures;
    if (!first) return;
    if (this.#failures.length === 1) throw SluiceError.from(first);
    const message = `${this.#failures.length} items could not be synced; the rest were. The first: ${first.message}`;
    const retryable = this.#failures.some((failure) => failure.retryable);
    throw new SluiceError('files-failed', message, { retryable });
  }

  /** Returns the error that the run is recorded with. */
  close(failure?: { error: unknown }): ErrorInfo | null {
    const stopped = failure !== undefined && this.#context.signal.aborted;
    const error = failure && !stopped ? toErrorInfo(failure.error) : null;
    // A scheduled pair whose disk is away must not push its real runs out of the history.
    if (error && error.message !== this.#runs.list(this.#bondId, 1)[0]?.error?.message)
      this.#open();
    const state = stopped ? 'stopped' : error ? 'failed' : 'done';
    if (this.#run) Object.assign(this.#run, { state, error });
    this.write();
    return error;
  }

  #open(): StoredRun {
    if (this.#run) return this.#run;
    const { id: taskId, spec } = this.#context.task;
    const { left, right } = spec.folders;
    return (this.#run = this.#runs.add(this.#bondId, {
      ...{ left, right, taskId, foldsCase: this.foldsCase, startedAt: Date.now() },
      kind: 'undoes' in spec ? 'undo' : spec.folders.mode,
      ...{ state: 'running', totals: noTotals(), error: null, undone: false },
    }));
  }
}
