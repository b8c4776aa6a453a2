import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { both, otherSide, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import { eachInSteps, runSteps } from '../../../../base/async/time-slice.ts';
import type { FileJob } from '../../../backends/file-job.ts';
import type { Entry } from '../../../backends/location.ts';
import { childPath, parentPath } from '../../../backends/paths.ts';
import type { WorkerPool } from '../../../core/workers/pool.ts';
import { dropStaged } from '../../../transfer/tree/stream-file.ts';
import { transferFiles } from '../../../transfer/tree/transfer-files.ts';
import type { Transfer } from '../../../transfer/tree/transfer.ts';
import { changeOf } from '../plan/rows.ts';
import { pathOn, type FolderNode, type Step } from '../plan/steps.ts';
import { asFileError } from '../safety/file-error.ts';
import { fallbackMode } from '../safety/modes.ts';
import { versionPath } from '../sluice-folder.ts';
import { madeOf, type Change } from '../store/runs.ts';
import { takeBatches } from './batches.ts';
import type { RunParts } from './run-parts.ts';

const FOLDER_CHECKS_AT_ONCE = 8;
/** Larger files go last, so that one which is slow, or does not fit, holds up no others. */
const LARGE_FILE_BYTES = 1 << 20;

interface CopyJob extends FileJob {
  step: Step;
  intent: Change;
}

function sourceOf(step: Step): Entry {
  return step[otherSide(step.side)] as Entry;
}

/** Carries out a plan's copies, and keeps track of large files that are half copied. */
export class Copier {
  readonly #parts: RunParts;
  /** By the side that receives. */
  readonly #transfers: Both<Transfer>;

  constructor(parts: RunParts, workers: WorkerPool) {
    const { writers, guard, context } = (this.#parts = parts);
    const staged = both((side) => new Map(context.task.checkpoint?.staged[side]));
    const saveStaged = (): Promise<void> =>
      context.save({ checkpoint: { staged: both((side) => [...staged[side]]) } });
    this.#transfers = both((side) => ({
      from: writers[otherSide(side)].location,
      to: writers[side].location,
      staged: staged[side],
      beforeWrite: () => guard.checkMounts(context.signal),
      ...{ context, workers, saveStaged },
    }));
  }

  /** Empties `copies`. */
  async copyAll(copies: Step[]): Promise<void> {
    const { context } = this.#parts;
    const bySide = both(() => ({ small: [] as Step[], large: [] as Step[] }));
    const abandoned = both((side) => new Set(this.#transfers[side].staged.keys()));
    let bytes = 0;
    const sort = (step: Step): void => {
      const { side } = step;
      const { size } = sourceOf(step);
      bySide[side][size < LARGE_FILE_BYTES ? 'small' : 'large'].push(step);
      bytes += size;
      if (abandoned[side].size > 0) abandoned[side].delete(pathOn(step, side));
    };
    await runSteps(eachInSteps(copies, sort));
    copies.length = 0;
    context.setProgress(0, bytes);
    context.setPhase('transferring');
    // A batch of large files ends at about 5 GiB, which bounds what a kill leaves unrecorded.
    const weightOf = (step: Step): number => Math.max(1, sourceOf(step).size / LARGE_FILE_BYTES);
    for (const side of SIDES) {
      const { small, large } = bySide[side];
      for (const path of abandoned[side])
        await dropStaged(path, this.#transfers[side]).catch(asFileError);
      // If this fails, each copy reports why.
      if (small.length + large.length > 0) await this.#clearLeftovers(side).catch(asFileError);
      for (const steps of [small, large])
        for (const { batch, next } of takeBatches(steps, weightOf))
          await this.#copy(side, batch, next);
    }
  }

  /** Removes what killed runs left, but not the files that this one goes on with. */
  async #clearLeftovers(side: Side): Promise<void> {
    const { to, staged, context } = this.#transfers[side];
    const writer = this.#parts.writers[side];
    await writer.makeFolders(writer.partialFolder);
    const wanted = new Set(Array.from(staged.values(), ({ via }) => via));
    const [listing] = await to.list([writer.partialFolder], context.signal);
    for (const { name } of Array.isArray(listing) ? listing : []) {
      const via = childPath(writer.partialFolder, name);
      if (!wanted.has(via)) await to.unstage({ path: via, via });
    }
  }

  async #copy(side: Side, steps: Step[], next: Step | undefined): Promise<void> {
    const { folders, batches, journal, baseline } = this.#parts;
    const jobs = steps.map((step) => this.#jobFor(step));
    const work = async (): Promise<void> => {
      const ready = await this.#withFoldersReady(side, jobs);
      const copied = { to: side, at: Date.now() };
      await transferFiles(ready, this.#transfers[side], ({ step, intent }, outcome) => {
        if ('error' in outcome) return journal.fail(intent, outcome.error);
        const { source, written } = outcome;
        intent.made = madeOf(written);
        journal.complete(intent, intent);
        const entries = both((each) => (each === side ? written : source));
        if (written.size === source.size) baseline.record(step, entries, copied);
      });
    };
    const intents = jobs.map(({ intent }) => intent);
    await batches.run({
      intents,
      folderTimes: folders.takeTimes(),
      nextFolder: next?.folder.key,
      work,
    });
  }

  #jobFor(step: Step): CopyJob {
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
      ...{ step, intent, entry, to, replaces },
      from: pathOn(step, otherSide(side)),
      via: this.#transfers[side].staged.get(to)?.via ?? writer.nextPartialPath(),
      keepAt: replaces ? versionPath(writer.batch, to) : undefined,
      mode: fallbackMode(step[side] ?? step.original),
    };
    // A disk may be pulled while a large file is on its way.
    if (entry.size >= LARGE_FILE_BYTES) job.verify = () => guard.checkMounts(context.signal);
    return job;
  }

  /** Fails the jobs whose folders cannot be written in, and returns the others. */
  async #withFoldersReady(side: Side, jobs: CopyJob[]): Promise<CopyJob[]> {
    const { writers, folders, journal } = this.#parts;
    const writer = writers[side];
    const versionFolders = new Map<FolderNode, string | undefined>();
    for (const { step, keepAt } of jobs)
      if (keepAt !== undefined || !versionFolders.has(step.folder))
        versionFolders.set(step.folder, keepAt && parentPath(keepAt));
    const failures = new Map<FolderNode, ErrorInfo>();
    writer.recheckFolders();
    await forEachLimited(versionFolders, FOLDER_CHECKS_AT_ONCE, async ([folder, versionFolder]) => {
      try {
        await writer.makeFolders(writer.partialFolder);
        await folders.require(folder, side);
        if (versionFolder) await writer.makeFolders(versionFolder);
      } catch (error) {
        failures.set(folder, asFileError(error));
      }
    });
    return jobs.filter(({ step, intent }) => {
      const error = failures.get(step.folder);
      if (error) journal.fail(intent, error);
      return !error;
    });
  }
}
