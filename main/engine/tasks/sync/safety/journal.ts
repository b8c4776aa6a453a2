import {
  SluiceError,
  templateOf,
  toErrorInfo,
  type ErrorInfo,
} from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import { hasChanges, noTotals, type Side, type SyncTotals } from '../../../../../shared/sync.ts';
import { inGroups } from '../../../../base/async/time-slice.ts';
import type { Connection } from '../../../core/store/connection.ts';
import { isUncheckedCopy } from '../../../transfer/tree/target.ts';
import type { SyncContext } from '../spec.ts';
import { saveOutcome, type FolderPair } from '../store/folder-pairs.ts';
import { Runs, type Change, type FolderTime, type StoredRun } from '../store/runs.ts';

const CHANGES_PER_ROW = 500;
const LOGGED_FAILURES = 50;

export function countChange(totals: SyncTotals, { action, made, error }: Change): void {
  totals[error ? 'problem' : action]++;
  if (action === 'copy' && !error) totals.bytes += made?.size ?? 0;
}

/**
 * Safety rule: intent is journalled before the change, durably, a batch at a time. An intent stays
 * in the database until its outcome is on disk, so that a kill cannot hide a change from undo.
 * A run that was paused or is tried again goes on in its record.
 */
export class Journal {
  /** Of this attempt. */
  readonly totals: SyncTotals = noTotals();
  readonly run: StoredRun;
  /** The sides on which a file did not fit. */
  readonly fullSides = new Set<Side>();

  readonly #sql: Connection;
  readonly #runs: Runs;
  readonly #pair: FolderPair;
  readonly #context: SyncContext;
  readonly #failures: ErrorInfo[] = [];
  readonly #intents = new Set<Change>();
  #unconfirmed: Change[] = [];

  /** The run is recorded from its start, so that an undo after a kill cannot mean the one before. */
  constructor(sql: Connection, pair: FolderPair, context: SyncContext) {
    this.#sql = sql;
    this.#runs = new Runs(sql);
    this.#pair = pair;
    this.#context = context;
    const { id: taskId, failures, spec } = context.task;
    const { left, right } = spec.folders;
    const [last] = this.#runs.list(pair.id, 1);
    const kind = 'undoes' in spec ? 'undo' : spec.folders.mode;
    const started = {
      state: 'running',
      error: null,
      endedAt: undefined,
      reachedEnd: undefined,
    } as const;
    const continues = last?.taskId === taskId && last.kind === kind && !last.undone;
    if (continues && last.state !== 'done' && (last.state !== 'failed' || failures > 0)) {
      this.run = { ...last, ...started, totals: { ...last.totals, problem: 0 } };
      this.#runs.save(this.run);
    } else {
      this.run = this.#runs.add(pair.id, {
        ...{ left, right, taskId, kind, undoes: 'undoes' in spec ? spec.undoes : undefined },
        ...{
          ...started,
          startedAt: Date.now(),
          foldsCase: false,
          totals: noTotals(),
          undone: false,
        },
      });
    }
  }

  /** The intents of this batch whose outcome is not known. */
  get openIntents(): Change[] {
    return [...this.#intents];
  }

  /** Once this resolves, the changes may be made. */
  async intend(intents: Change[], folderTimes: FolderTime[]): Promise<void> {
    for (const intent of intents) this.#intents.add(intent);
    this.#runs.saveIntents(this.run, this.openIntents);
    this.#runs.addFolderTimes(this.run.id, folderTimes);
    const incomplete = 'undoes' in this.#context.task.spec ? 'undone' : 'stopped';
    saveOutcome(this.#sql, this.#pair, { at: Date.now(), error: null, incomplete });
    await this.#sql.durable();
  }

  /** Notes what became of an intent. Undefined means that nothing changed. */
  complete(intent: Change, outcome: Change | undefined): void {
    this.#intents.delete(intent);
    if (outcome) this.#unconfirmed.push(outcome);
  }

  /** A change that failed after it had moved a file to versions stays open, to be looked up. */
  fail(change: Change, error: ErrorInfo): void {
    if (isUncheckedCopy(error)) this.complete(change, change);
    else if (change.batch === undefined) this.#intents.delete(change);
    const { action, side, path, from, reason } = change;
    this.#unconfirmed.push({ action, side, path, from, reason, error });
    if (error.code === 'disk-full') this.fullSides.add(side);
    if (this.#failures.push(error) <= LOGGED_FAILURES) this.#context.log(templateOf(error));
  }

  /** Moves the outcomes so far into the history, once they are on disk. */
  confirm(): void {
    if (this.#unconfirmed.length === 0 && this.#intents.size === (this.run.unconfirmed ?? 0))
      return;
    for (const changes of inGroups(this.#unconfirmed, CHANGES_PER_ROW))
      this.#runs.addChanges(this.run.id, changes);
    for (const change of this.#unconfirmed) {
      countChange(this.totals, change);
      countChange(this.run.totals, change);
    }
    this.#unconfirmed = [];
    this.#runs.saveIntents(this.run, this.openIntents);
  }

  /** One failing file does not stop the rest, but it does fail the run. */
  fileFailure(): SluiceError | undefined {
    const failures = this.#failures;
    const [first] = failures;
    if (!first) return undefined;
    if (failures.length === 1) return SluiceError.from(first);
    return new SluiceError(
      failures.every(({ code }) => code === 'disk-full') ? 'disk-full' : 'files-failed',
      msg('sync.files.failed', { count: failures.length, first: templateOf(first) }),
      { retryable: failures.some(({ retryable }) => retryable) },
    );
  }

  /** Records how the run ended, in the history and in the pair's status. */
  close(failure?: { error: unknown }): void {
    const { run } = this;
    const stopped = failure !== undefined && this.#context.signal.aborted;
    const error = failure && !stopped ? toErrorInfo(failure.error) : null;
    const at = Date.now();
    Object.assign(run, {
      state: stopped ? 'stopped' : error ? 'failed' : 'done',
      error,
      endedAt: at,
    });
    const incomplete = run.kind === 'undo' && !error ? 'undone' : undefined;
    if (!stopped) saveOutcome(this.#sql, this.#pair, { at, error, incomplete });
    if (!failure && !hasChanges(run)) return this.#runs.withdraw(run.id);
    this.#runs.save(run);
    // A pair whose disk is away must not push its real runs out of the history.
    const [, previous] = this.#runs.list(this.#pair.id, 2);
    if (error && previous?.error?.code === error.code && !hasChanges(previous))
      this.#runs.delete(previous.id);
    this.#runs.deleteOldest(this.#pair.id);
  }
}
