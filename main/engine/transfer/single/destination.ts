import { basename, dirname, join } from 'node:path';
import type { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { ignore } from '../../../base/async/abort.ts';
import { removeFile } from '../../../base/fs/busy.ts';
import type { CommitRequest, Inspection } from '../../../base/fs/commit.ts';
import { adaptName, numberedNames, partNameOf, partTagOf } from '../../../base/fs/file-names.ts';
import { originOf } from '../../../base/fs/mark-of-the-web.ts';
import { PartFile } from '../../../base/fs/part-file.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import type { TaskContext } from '../../queue/task-runner.ts';
import { CommitQueue } from './commit-queue.ts';
import { hasStamp, removePart, type HasPlacement, type Placement } from './placement.ts';

export { removePart, type HasPlacement, type Placement };

const SMALL_FILE_BYTES = 64 << 10;

function isSpelledAs(name: string, path: string): boolean {
  // HFS+ stores every name decomposed.
  return name.normalize() === basename(path).normalize();
}

/** Reserves, finishes and recovers the one file of a task. */
export class Destination<Checkpoint extends HasPlacement> {
  readonly #context: TaskContext<unknown, Checkpoint>;
  readonly #workers: WorkerPool;

  constructor(context: TaskContext<unknown, Checkpoint>, workers: WorkerPool) {
    this.#context = context;
    this.#workers = workers;
  }

  /** Finds a name that no other writer holds. Null means that the file exists and is skipped. */
  async reserve(name: string, size: number | null): Promise<Placement | null> {
    const context = this.#context;
    const { dir } = context.task;
    const stamp = { mtimeMs: Date.now(), size };
    const names = numberedNames(await this.#adapt(name));
    for (let policy = context.onConflict; ; policy = 'rename') {
      context.signal.throwIfAborted();
      const candidate = names.next().value;
      let path = join(dir, candidate);
      if (!context.claimPath(path)) continue;
      // For a small file the check costs as much as the write, and `publish` handles a taken name.
      if (context.onConflict === 'rename' && size !== null && size <= SMALL_FILE_BYTES)
        return { path, partPath: this.#ownPartPath(path), replacesCtimeMs: null, stamp };
      const partPath = join(dir, partNameOf(candidate));
      const { existing, partName } = await this.#inspect({ path, partPath });
      if (existing?.isFile && policy !== 'rename' && existing.name !== candidate) {
        // The disk folds case, and another task may hold the name in the disk's spelling.
        if (!context.claimPath((path = join(dir, existing.name)))) continue;
      }
      if (existing?.isFile && policy === 'skip') {
        context.notify(msg('disk.skipped'));
        context.setProgress(existing.size, existing.size);
        return null;
      }
      // A partial file that no task here knows of belongs to someone else.
      if (partName !== null || (existing && !(existing.isFile && policy === 'replace'))) continue;
      const replacesCtimeMs = existing?.ctimeMs ?? null;
      return { path, partPath, replacesCtimeMs, mode: existing?.mode, stamp };
    }
  }

  /**
   * Stores a checkpoint with a new placement, and creates its partial file exclusively. If another
   * writer was quicker, the file gets a name of this task's own: go on with the returned checkpoint.
   */
  async open(checkpoint: Checkpoint): Promise<{ part: PartFile; checkpoint: Checkpoint }> {
    const { path, partPath, mode } = checkpoint.placement;
    await this.#context.save({ checkpoint });
    if (partPath === this.#ownPartPath(path))
      return { part: new PartFile(partPath, [], mode), checkpoint };
    const part = await PartFile.create(partPath, mode);
    return part ? { part, checkpoint } : this.open(this.#withOwnPart(checkpoint));
  }

  /**
   * Takes the partial file along after the user chose another folder or name, which clears the
   * task's path. Returns the checkpoint to go on with; null if the file exists there and is skipped.
   */
  async follow(checkpoint: Checkpoint, name: string): Promise<Checkpoint | null> {
    const context = this.#context;
    let { placement } = checkpoint;
    const store = async (next: Placement): Promise<void> => {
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
      // An unfinished move left the bytes where they were.
      if (placement.movedFrom !== undefined) await removeFile(placement.partPath).catch(ignore);
      await store({ ...next, movedFrom: placement.movedFrom ?? placement.partPath });
    }
    const { partName } = await this.#inspect(placement);
    // While this task had no partial file, another took the name in a different case.
    if (partName !== null && !isSpelledAs(partName, placement.partPath))
      await store({ ...placement, partPath: this.#ownPartPath(placement.path) });
    if (placement.movedFrom !== undefined) {
      const paths = { from: placement.movedFrom, to: placement.partPath };
      await this.#workers.run('moveFile', paths, context.signal);
      await store({ ...placement, movedFrom: undefined });
    }
    return { ...checkpoint, placement };
  }

  /** True if an earlier run gave the file its final name and died before it could record that. */
  async wasPublished({ placement }: Checkpoint): Promise<boolean> {
    const { existing, partName } = await this.#inspect(placement);
    if (!existing || !isSpelledAs(existing.name, placement.path) || !hasStamp(existing, placement))
      return false;
    if (partName !== null) await removePart(placement);
    this.#context.setProgress(existing.size, existing.size);
    return true;
  }

  /** Marks the whole, verified file as downloaded, gives it its final name, and returns that. */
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
    const origin = originOf(context.task.source);
    const written = { size, origin, inode: part.inode, wasSparse: part.isSparse };
    for (const names = numberedNames(basename(placement.path)); ; content = undefined) {
      context.signal.throwIfAborted();
      const { path, partPath, stamp, mode } = placement;
      const replace = placement.replacesCtimeMs !== null;
      const file = { ...written, path, partPath, content, replace, mode, mtimeMs: stamp.mtimeMs };
      if (await this.#commit(file)) return path;
      // Another program took the name meanwhile.
      do placement = { ...placement, path: join(dirname(path), names.next().value) };
      while (placement.path === path || !context.claimPath(placement.path));
      await context.save({ checkpoint: { ...checkpoint, placement } });
    }
  }

  /** Removes the partial file and frees the name, when its bytes have proved wrong. */
  async abandon(part: PartFile, reason: SluiceError): Promise<never> {
    await part.clear();
    this.#context.setProgress(0, this.#context.task.totalBytes);
    this.#context.releasePath();
    await this.#context.save({ checkpoint: null, segments: [] });
    throw reason;
  }

  /** Servers' names are safe everywhere already. A typed one is changed only where it must be. */
  async #adapt(name: string): Promise<string> {
    const saved = adaptName(name, { windowsNames: true });
    if (saved === name || !(await this.#workers.quick('needsWindowsNames', this.#context.task.dir)))
      return name;
    this.#context.notify(msg('disk.nameAdapted', { name, saved }));
    return saved;
  }

  #commit(file: CommitRequest): Promise<boolean> {
    // Only a command's files, so that the window never shows more of its own running than the limit.
    const mayBatch = file.content !== undefined && this.#context.task.foregroundRun !== 0;
    const batched = mayBatch && CommitQueue.of(this.#workers).offer(file);
    if (!batched) return this.#workers.quick('commitFile', file, this.#context.task.dir);
    this.#context.releaseSlot();
    return batched;
  }

  #inspect({ path, partPath }: Pick<Placement, 'path' | 'partPath'>): Promise<Inspection> {
    return this.#workers.quick('inspectDestination', { path, partPath }, this.#context.task.dir);
  }

  #ownPartPath(path: string): string {
    return join(dirname(path), partNameOf(basename(path), partTagOf(this.#context.task)));
  }

  #withOwnPart(checkpoint: Checkpoint): Checkpoint {
    const { placement } = checkpoint;
    return {
      ...checkpoint,
      placement: { ...placement, partPath: this.#ownPartPath(placement.path) },
    };
  }
}
