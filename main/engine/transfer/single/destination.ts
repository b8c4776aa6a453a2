import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { SluiceError } from '../../../../shared/errors.ts';
import { ignore } from '../../../base/async/abort.ts';
import type { TaskContext } from '../../queue/task-runner.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import { numberedNames, partNameOf, partTagOf } from '../../../base/fs/file-names.ts';
import type { PartFile } from '../../../base/fs/part-file.ts';
import { committerFor, type Committer } from './committer.ts';
import type { FileFacts } from '../../../base/fs/commit.ts';

const SMALL_FILE_BYTES = 64 << 10;

/** Where a task's one file goes. It is stored before anything is written there. */
export interface Placement {
  path: string;
  partPath: string;
  /** The change time of the file that the user chose to replace. */
  replacesCtimeMs: number | null;
  /** Set while the partial file is on its way here from another folder. */
  movedFrom?: string | undefined;
  /** The time and size that the finished file gets; by these it is known again after a crash. */
  stamp: { mtimeMs: number; size: number | null };
}

export interface HasPlacement {
  placement: Placement;
}

/** Reserves, finishes and recovers the one file of a task. */
export class Destination<Checkpoint extends HasPlacement> {
  readonly #context: TaskContext<unknown, Checkpoint>;
  readonly #workers: WorkerPool;
  readonly #publisher: Promise<Committer>;

  constructor(context: TaskContext<unknown, Checkpoint>, workers: WorkerPool) {
    this.#context = context;
    this.#workers = workers;
    this.#publisher = committerFor(context.task.dir, workers);
  }

  /** Finds a name that no other writer holds. Null means that the file exists and is skipped. */
  async reserve(name: string, size: number | null): Promise<Placement | null> {
    const context = this.#context;
    const stamp = { mtimeMs: Date.now(), size };
    const names = numberedNames(name);
    for (let policy = context.onConflict; ; policy = 'rename') {
      context.signal.throwIfAborted();
      const candidate = names.next().value;
      const path = join(context.task.dir, candidate);
      if (!context.claimPath(path)) continue;
      // For a small file a look costs as much as the write, and `publish` copes with a taken name.
      const isBlind = context.onConflict === 'rename' && size !== null && size <= SMALL_FILE_BYTES;
      const partPath = join(
        context.task.dir,
        partNameOf(candidate, isBlind ? partTagOf(context.task) : ''),
      );
      if (isBlind) return { path, partPath, replacesCtimeMs: null, stamp };
      const { existing, hasPart } = await (
        await this.#publisher
      ).inspect({
        path,
        partPath,
      });
      if (existing?.isFile && policy === 'skip') {
        context.notify('Skipped: a file of this name already exists.');
        context.setProgress(existing.size, existing.size);
        return null;
      }
      // A partial file that no task here knows of belongs to someone else.
      if (hasPart || (existing && !(existing.isFile && policy === 'replace'))) continue;
      return { path, partPath, replacesCtimeMs: existing?.ctimeMs ?? null, stamp };
    }
  }

  /**
   * Takes the partial file along after the user chose another folder or name, which clears the
   * task's path. Returns the checkpoint to go on with; null if the file exists there and is skipped.
   */
  async follow(checkpoint: Checkpoint, name: string): Promise<Checkpoint | null> {
    const context = this.#context;
    let { placement } = checkpoint;
    const moveOn = async (next: Placement): Promise<void> => {
      await context.save(
        { checkpoint: { ...checkpoint, placement: (placement = next) } },
        { durable: true },
      );
    };
    if (context.task.path === null) {
      const next = await this.reserve(name, placement.stamp.size);
      if (!next) {
        await removePart(placement);
        await context.save({ checkpoint: null });
        return null;
      }
      // A move that never ended left the bytes where they were.
      if (placement.movedFrom !== undefined)
        await removePart({ partPath: placement.partPath }).catch(ignore);
      await moveOn({ ...next, movedFrom: placement.movedFrom ?? placement.partPath });
    }
    if (placement.movedFrom !== undefined) {
      await this.#workers.run(
        'moveFile',
        { from: placement.movedFrom, to: placement.partPath },
        context.signal,
      );
      await moveOn({ ...placement, movedFrom: undefined });
    }
    return { ...checkpoint, placement };
  }

  /** True if an earlier run gave the file its final name and died before it could say so. */
  async wasPublished({ placement }: Checkpoint): Promise<boolean> {
    const { existing, hasPart } = await (await this.#publisher).inspect(placement);
    if (!existing || !bearsStamp(existing, placement)) return false;
    if (hasPart) await removePart(placement);
    this.#context.setProgress(existing.size, existing.size);
    return true;
  }

  /** Gives the whole, verified file its final name, and returns that. */
  async publish(part: PartFile, checkpoint: Checkpoint): Promise<string> {
    const context = this.#context;
    const size = part.received.bytes;
    let { placement } = checkpoint;
    let content = part.takeUnwritten();
    if (!content || placement.stamp.size !== size) {
      if (!content) await part.drain();
      const segments = content ? [] : await part.flush();
      placement = { ...placement, stamp: { mtimeMs: Date.now(), size } };
      await context.save({ checkpoint: { ...checkpoint, placement }, segments });
    }
    await part.close();
    for (const names = numberedNames(basename(placement.path)); ; content = undefined) {
      context.signal.throwIfAborted();
      const { path, partPath, stamp } = placement;
      const replace = placement.replacesCtimeMs !== null;
      const file = { path, partPath, size, content, replace, mtimeMs: stamp.mtimeMs };
      if (await (await this.#publisher).publish(file)) return path;
      // Another program took the name meanwhile.
      do placement = { ...placement, path: join(dirname(path), names.next().value) };
      while (placement.path === path || !context.claimPath(placement.path));
      await context.save({ checkpoint: { ...checkpoint, placement } });
    }
  }

  /** Throws away the partial file and frees the name, when its bytes have proved wrong. */
  async abandon(part: PartFile, reason: SluiceError): Promise<never> {
    await part.clear();
    this.#context.setProgress(0, this.#context.task.totalBytes);
    this.#context.releasePath();
    await this.#context.save({ checkpoint: null, segments: [] });
    throw reason;
  }
}

export async function removePart({
  partPath,
  movedFrom,
}: Pick<Placement, 'partPath' | 'movedFrom'>): Promise<void> {
  for (const path of [partPath, movedFrom ?? []].flat()) {
    await rm(path, { force: true }).catch(rethrowDiskError('write', path));
  }
}

function bearsStamp(file: FileFacts, { stamp, replacesCtimeMs }: Placement): boolean {
  // FAT and some network shares keep times in steps of up to 2 s.
  const toleranceMs = file.mtimeMs % 10 === 0 ? 2000 : 1;
  return (
    file.isFile &&
    file.ctimeMs !== replacesCtimeMs &&
    file.size === stamp.size &&
    Math.abs(file.mtimeMs - stamp.mtimeMs) < toleranceMs
  );
}
