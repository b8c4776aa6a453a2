import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { both, otherSide, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import { forEachLimited } from '../../../../base/async/concurrency.ts';
import { eachInSteps, runSteps } from '../../../../base/async/time-slice.ts';
import { childPath } from '../../../backends/paths.ts';
import type { Entry } from '../../../backends/location.ts';
import type { FileJob } from '../../../backends/file-job.ts';
import { dropStaged } from '../../../transfer/tree/stream-file.ts';
import { transferFiles } from '../../../transfer/tree/transfer-files.ts';
import type { Transfer } from '../../../transfer/tree/transfer.ts';
import type { WorkerPool } from '../../../core/workers/pool.ts';
import { asFileError } from '../file-error.ts';
import { pathOn, type FolderNode, type Step } from '../plan/steps.ts';
import { madeOf } from '../store/runs.ts';
import type { SyncContext } from '../spec.ts';
import type { FolderChanges } from './folder-changes.ts';
import type { Recorder } from './recorder.ts';
import type { SideWriter } from './side-writer.ts';

const FOLDER_CHECKS_AT_ONCE = 8;

export interface RunParts {
  writers: Both<SideWriter>;
  folders: FolderChanges;
  recorder: Recorder;
  context: SyncContext;
}

/** Carries out a plan's copies, and keeps track of large files that are half copied. */
export class Copier {
  readonly #parts: RunParts;
  /** By the side that receives. */
  readonly #transfers: Both<Transfer>;

  constructor(parts: RunParts, workers: WorkerPool) {
    const { writers, context } = (this.#parts = parts);
    const staged = both((side) => new Map(context.task.checkpoint?.staged[side]));
    const saveStaged = (): Promise<void> =>
      context.save({ checkpoint: { staged: both((side) => [...staged[side]]) } });
    this.#transfers = both((side) => ({
      from: writers[otherSide(side)].location,
      to: writers[side].location,
      staged: staged[side],
      ...{ context, workers, saveStaged },
    }));
  }

  /** Empties `copies`. */
  async copyAll(copies: Step[]): Promise<void> {
    const { context, recorder } = this.#parts;
    const bySide = both((): Step[] => []);
    const abandoned = both((side) => new Set(this.#transfers[side].staged.keys()));
    let bytes = 0;
    const sort = (step: Step): void => {
      const { side } = step;
      bySide[side].push(step);
      bytes += step[otherSide(side)]?.size ?? 0;
      if (abandoned[side].size > 0) abandoned[side].delete(pathOn(step, side));
    };
    await runSteps(eachInSteps(copies, sort));
    copies.length = 0;
    context.setProgress(0, bytes);
    context.setPhase('transferring');
    for (const side of SIDES) {
      for (const path of abandoned[side]) await dropStaged(path, this.#transfers[side]);
      if (bySide[side].length > 0) await this.#clearLeftovers(side);
      await recorder.inGroups(bySide[side], (group) => this.#copy(side, group));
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

  async #copy(side: Side, steps: Step[]): Promise<void> {
    const { writers, recorder } = this.#parts;
    const jobs = await this.#jobsFor(side, steps);
    const startedAt = Date.now();
    await transferFiles(jobs, this.#transfers[side], ({ step, replaces }, outcome) => {
      if ('error' in outcome) return recorder.note(step, outcome);
      const { source, written } = outcome;
      const batch = replaces ? writers[side].batch : undefined;
      recorder.note(step, { made: madeOf(written), batch });
      const entries = both((each) => (each === side ? written : source));
      if (written.size === source.size) recorder.agree(step, entries, startedAt);
    });
  }

  async #jobsFor(side: Side, steps: Step[]): Promise<(FileJob & { step: Step })[]> {
    const { writers, folders, recorder } = this.#parts;
    const writer = writers[side];
    const obstacles = new Map<FolderNode, ErrorInfo>();
    const places = new Set(steps.map(({ place }) => place));
    const replacing = new Set(steps.flatMap((step) => (step[side] ? [step.place] : [])));
    writer.recheckFolders();
    await forEachLimited(places, FOLDER_CHECKS_AT_ONCE, async (place) => {
      try {
        await folders.require(place, side);
        if (replacing.has(place)) await writer.makeRoomForVersions(place.paths[side]);
        folders.touch(place, side);
      } catch (error) {
        obstacles.set(place, asFileError(error));
      }
    });
    return steps.flatMap((step) => {
      const error = obstacles.get(step.place);
      if (error) return (recorder.note(step, { error }), []);
      const [from, to] = [pathOn(step, otherSide(side)), pathOn(step, side)];
      const entry = step[otherSide(side)] as Entry;
      const via = this.#transfers[side].staged.get(to)?.via ?? writer.nextPart();
      const replaces = step[side] ?? null;
      const keepAt = replaces ? writer.keepingPlace(to) : undefined;
      return { step, from, entry, to, via, replaces, keepAt };
    });
  }
}
