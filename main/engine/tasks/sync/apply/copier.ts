import { both, otherSide, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import { eachInSteps, runSteps } from '../../../../base/async/time-slice.ts';
import { childPath } from '../../../backends/paths.ts';
import type { WorkerPool } from '../../../core/workers/pool.ts';
import { dropStaged } from '../../../transfer/tree/stream-file.ts';
import type { Transfer } from '../../../transfer/tree/transfer.ts';
import { pathOn, type FolderNode, type Step } from '../plan/steps.ts';
import { asFileError } from '../safety/file-error.ts';
import { takeBatches } from './batches.ts';
import { CopyBatch, LARGE_FILE_BYTES, sourceOf } from './copy-batch.ts';
import type { RunParts } from './run-parts.ts';

/** Carries out a plan's copies, and keeps track of large files that are half copied. */
export class Copier {
  readonly #parts: RunParts;
  /** By the side that receives. */
  readonly #transfers: Both<Transfer>;
  readonly #isLocal: boolean;

  constructor(parts: RunParts, workers: WorkerPool) {
    const { writers, guard, context } = (this.#parts = parts);
    this.#isLocal = SIDES.every((side) => writers[side].location.localRoot !== undefined);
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

  /** Whether the copy's folder, if it is new, is best made together with its files. */
  readonly canMakeFolder = (step: Step): boolean =>
    this.#isLocal &&
    // Where case is folded, only a rename of each file shows that two names are one.
    this.#transfers[step.side].to.capabilities.foldsCase === false &&
    sourceOf(step).size < LARGE_FILE_BYTES;

  /** Empties `copies`. `leaves` are the steps that make folders, which were left to the copies. */
  async copyAll(copies: Step[], leaves: Map<FolderNode, Step>): Promise<void> {
    const { batches, context } = this.#parts;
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
    for (const side of SIDES) {
      const { small, large } = bySide[side];
      for (const path of abandoned[side])
        await dropStaged(path, this.#transfers[side]).catch(asFileError);
      // If this fails, each copy reports why.
      if (small.length + large.length > 0) await this.#clearLeftovers(side).catch(asFileError);
      for (const steps of [small, large]) {
        const all = this.#batchesOf(side, steps, leaves);
        // Only here is the bookkeeping a large share of the time.
        if (this.#isLocal && steps === small) await batches.runOverlapped(all);
        else for await (const batch of all) await batches.run(batch);
      }
    }
  }

  async *#batchesOf(side: Side, steps: Step[], leaves: Map<FolderNode, Step>) {
    // A batch of large files ends at about 5 GiB, which bounds what a kill leaves unrecorded.
    const weightOf = (step: Step): number => Math.max(1, sourceOf(step).size / LARGE_FILE_BYTES);
    for (const { batch, next } of takeBatches(steps, weightOf)) {
      const copies = new CopyBatch(side, this.#transfers[side], this.#parts);
      copies.nextFolder = next?.folder.key;
      await copies.prepare(batch, leaves);
      yield copies;
    }
  }

  /** Removes what killed runs left, but not the files that this one goes on with. */
  async #clearLeftovers(side: Side): Promise<void> {
    const { to, staged, context } = this.#transfers[side];
    const writer = this.#parts.writers[side];
    await writer.makeFolders(writer.partialFolder);
    const wanted = new Set(Array.from(staged.values(), ({ via }) => via));
    const entriesOf = async (folder: string) => {
      const [listing] = await to.list([folder], context.signal);
      return Array.isArray(listing) ? listing : [];
    };
    for (const { name, kind } of await entriesOf(writer.partialFolder)) {
      const via = childPath(writer.partialFolder, name);
      if (kind === 'folder') {
        for (const file of await entriesOf(via))
          await to.remove(childPath(via, file.name), file.kind, context.signal);
        await to.remove(via, kind, context.signal);
      } else if (!wanted.has(via)) await to.unstage({ path: via, via });
    }
  }
}
