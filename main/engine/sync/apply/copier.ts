import { both, otherSide, type Both, type Side } from '../../../../shared/sync.ts';
import { childPath } from '../../locations/entries.ts';
import type { FileJob, JobOutcome } from '../../locations/transfer/job.ts';
import { dropStaged } from '../../locations/transfer/stream-file.ts';
import { transferFiles } from '../../locations/transfer/transfer-files.ts';
import type { Transfer } from '../../locations/transfer/transfer.ts';
import type { WorkerPool } from '../../workers/pool.ts';
import type { SyncContext } from '../sync-task.ts';
import type { SideWriter } from './side-writer.ts';

/** Moves file contents in either direction, and keeps track of what is half copied. */
export class Copier {
  readonly #writers: Both<SideWriter>;
  /** By the side that receives. */
  readonly #transfers: Both<Transfer>;

  constructor(writers: Both<SideWriter>, context: SyncContext, workers: WorkerPool) {
    this.#writers = writers;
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

  /** Clears away what earlier runs left, but for the files that this one goes on with. */
  async prepare(side: Side, goesOnWith: (path: string) => boolean): Promise<void> {
    const transfer = this.#transfers[side];
    const { to, staged, context } = transfer;
    const { partialFolder } = this.#writers[side];
    await this.#writers[side].makeFolders(partialFolder);
    for (const path of [...staged.keys()]) if (!goesOnWith(path)) await dropStaged(path, transfer);
    const wanted = new Set(Array.from(staged.values(), ({ via }) => via));
    const [listing] = await to.list([partialFolder], context.signal);
    for (const { name } of Array.isArray(listing) ? listing : []) {
      const via = childPath(partialFolder, name);
      if (!wanted.has(via)) await to.unstage({ path: via, via });
    }
  }

  viaFor(side: Side, path: string): string {
    return this.#transfers[side].staged.get(path)?.via ?? this.#writers[side].nextPart();
  }

  copy<Job extends FileJob>(
    side: Side,
    jobs: Iterable<Job>,
    report: (job: Job, outcome: JobOutcome) => void,
  ): Promise<void> {
    return transferFiles(jobs, this.#transfers[side], report);
  }
}
