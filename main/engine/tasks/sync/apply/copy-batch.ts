import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { both, otherSide, type Side } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import { eachInSteps, runSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { FileJob, JobOutcome, NewFolder } from '../../../backends/file-job.ts';
import type { Entry } from '../../../backends/location.ts';
import { parentPath } from '../../../backends/paths.ts';
import { transferFiles } from '../../../transfer/tree/transfer-files.ts';
import type { Transfer } from '../../../transfer/tree/transfer.ts';
import { changeOf } from '../plan/rows.ts';
import { pathOn, type FolderNode, type Step } from '../plan/steps.ts';
import { asFileError } from '../safety/file-error.ts';
import { fallbackMode } from '../safety/modes.ts';
import { versionPath } from '../sluice-folder.ts';
import { madeOf, type Change, type FolderTime } from '../store/runs.ts';
import type { Batch } from './batches.ts';
import { makeFolder } from './operations.ts';
import type { RunParts } from './run-parts.ts';

const FOLDER_CHECKS_AT_ONCE = 8;
/** Larger files go last, so that one which is slow, or does not fit, holds up no others. */
export const LARGE_FILE_BYTES = 1 << 20;

interface CopyJob extends FileJob {
  step: Step;
  intent: Change;
  outcome: JobOutcome | undefined;
}

export function sourceOf(step: Step): Entry {
  return step[otherSide(step.side)] as Entry;
}

/** One batch of copies to one side, with the new folders that are made together with them. */
export class CopyBatch implements Batch {
  readonly intents: Change[] = [];
  folderTimes: FolderTime[] = [];
  nextFolder: string | undefined;

  readonly #side: Side;
  readonly #transfer: Transfer;
  readonly #parts: RunParts;
  readonly #jobs: CopyJob[] = [];
  readonly #newFolders = new Map<FolderNode, { intent: Change; folder: NewFolder }>();
  #startedAt = 0;

  constructor(side: Side, transfer: Transfer, parts: RunParts) {
    this.#side = side;
    this.#transfer = transfer;
    this.#parts = parts;
  }

  /** Works out the intents. It takes the folders that it is going to make out of `leaves`. */
  async prepare(steps: Step[], leaves: Map<FolderNode, Step>): Promise<void> {
    const { folders, journal } = this.#parts;
    for (const { folder } of steps) {
      const making = leaves.get(folder);
      if (!making) continue;
      leaves.delete(folder);
      folders.touch(making.folder, this.#side);
      try {
        const intent = await makeFolder.intent(making, this.#parts);
        this.#newFolders.set(folder, { intent, folder: folders.makeLater(folder, this.#side) });
        this.intents.push(intent);
      } catch (error) {
        journal.fail(changeOf(making), asFileError(error));
      }
    }
    await runSteps(eachInSteps(steps, (step) => this.#addJob(step)));
    this.folderTimes = folders.takeTimes();
  }

  async work(): Promise<void> {
    const ready = await this.#withFoldersReady();
    this.#startedAt = Date.now();
    await transferFiles(ready, this.#transfer, (job, outcome) => (job.outcome = outcome));
  }

  *record(): Steps {
    const { journal, baseline } = this.#parts;
    const side = this.#side;
    const copied = { to: side, at: this.#startedAt };
    yield* eachInSteps(this.#jobs.splice(0), ({ step, intent, outcome }) => {
      if (!outcome) return;
      if ('error' in outcome) return journal.fail(intent, outcome.error);
      // An undo goes backwards, so the history must have a folder before its files.
      const made = this.#newFolders.get(step.folder)?.intent;
      if (made && this.#newFolders.delete(step.folder)) journal.complete(made, made);
      const { source, written } = outcome;
      intent.made = madeOf(written);
      journal.complete(intent, intent);
      const entries = both((each) => (each === side ? written : source));
      if (written.size === source.size) baseline.record(step, entries, copied);
    });
  }

  #addJob(step: Step): void {
    const { writers, folders, guard, context } = this.#parts;
    const { side } = step;
    const writer = writers[side];
    const entry = sourceOf(step);
    const replaces = step[side] ?? null;
    const intent: Change = changeOf(step);
    const to = intent.path;
    intent.made = madeOf(entry);
    if (replaces) intent.batch = writer.batch;
    folders.touch(step.folder, side);
    const job: CopyJob = {
      step,
      intent,
      entry,
      to,
      replaces,
      from: pathOn(step, otherSide(side)),
      via: this.#transfer.staged.get(to)?.via ?? writer.nextPartialPath(),
      keepAt: replaces ? versionPath(writer.batch, to) : undefined,
      mode: fallbackMode(step[side] ?? step.original),
      newFolder: this.#newFolders.get(step.folder)?.folder,
      outcome: undefined,
    };
    // A disk may be pulled while a large file is on its way.
    if (entry.size >= LARGE_FILE_BYTES) job.verify = () => guard.checkMounts(context.signal);
    this.#jobs.push(job);
    this.intents.push(intent);
  }

  /** Fails the jobs whose folders cannot be written in, and returns the others. */
  async #withFoldersReady(): Promise<CopyJob[]> {
    const { writers, folders } = this.#parts;
    const writer = writers[this.#side];
    const versionFolders = new Map<FolderNode, string | undefined>();
    for (const { step, keepAt } of this.#jobs)
      if (keepAt !== undefined || !versionFolders.has(step.folder))
        versionFolders.set(step.folder, keepAt && parentPath(keepAt));
    const failures = new Map<FolderNode, ErrorInfo>();
    writer.recheckFolders();
    await forEachLimited(versionFolders, FOLDER_CHECKS_AT_ONCE, async ([folder, versionFolder]) => {
      try {
        await writer.makeFolders(writer.partialFolder);
        const existing = this.#newFolders.has(folder) ? folder.parent : folder;
        await folders.require(existing as FolderNode, this.#side);
        if (versionFolder) await writer.makeFolders(versionFolder);
      } catch (error) {
        failures.set(folder, asFileError(error));
      }
    });
    return this.#jobs.filter((job) => {
      const error = failures.get(job.step.folder);
      if (error) job.outcome = { error };
      return !error;
    });
  }
}
