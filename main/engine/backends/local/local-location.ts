import {
  chmod,
  lstat,
  lutimes,
  mkdir,
  rm,
  rmdir,
  stat,
  symlink,
  unlink,
  utimes,
} from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { SluiceError } from '../../../../shared/errors.ts';
import { errnoOf, ignoreUnsupported, rethrowDiskError, toDiskError } from '../../../base/fs/errors.ts';
import { toFileTime } from '../../../base/fs/stamp.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { freeBytesAt, volumeTraits } from '../../../base/fs/volumes.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import type {
  Capabilities,
  Entry,
  Listing,
  Location,
  StagedFile,
  StageRequest,
  Stamp,
} from '../location.ts';
import { entryOf } from './listing.ts';
import { readAhead } from './reading.ts';
import { checkPin, pinOf, probeCaseFolding, type RootPin } from './root.ts';
import { stageLocalFile } from './staged-file.ts';

/** A folder tree on this machine. */
export class LocalLocation implements Location {
  readonly capabilities: Capabilities = {
    ranges: true,
    atomicRename: true,
    setsTimes: true,
    timePrecisionMs: 1,
    links: true,
    parallelFiles: 2,
  };
  readonly localRoot: string;

  readonly #workers: WorkerPool;
  readonly #unflushedFolders = new Set<string>();
  #pin: RootPin | undefined;

  constructor(root: string, workers: WorkerPool) {
    this.localRoot = root;
    this.#workers = workers;
  }

  /** The absolute path. */
  describe(path: string): string {
    const root = this.localRoot;
    if (path === '') return root;
    return (
      (root.endsWith(sep) ? root : root + sep) + (sep === '/' ? path : path.replaceAll('/', sep))
    );
  }

  async probe(): Promise<void> {
    const root = this.localRoot;
    const stats = await stat(rawPath(root)).catch(rethrowDiskError('read', root));
    const { modes, foldsCase, foldsUnicode, windowsNames } = volumeTraits(root, stats.dev);
    const folds = (await probeCaseFolding(root)) ?? foldsCase ?? false;
    Object.assign(this.capabilities, {
      modes,
      foldsCase: folds,
      // Linux's own case folding normalizes too.
      foldsUnicode: foldsUnicode ?? (folds && !windowsNames),
      windowsNames: windowsNames ?? false,
    });
    this.#pin ??= pinOf(root, stats);
  }

  async checkRoot(): Promise<void> {
    if (this.#pin) await checkPin(this.#pin);
  }

  freeBytes(folder: string): Promise<number | undefined> {
    return freeBytesAt(this.describe(folder));
  }

  /** Needs no worker, so that a short run does not wait for one to start. */
  async stat(path: string): Promise<Entry | null> {
    const absolute = this.describe(path);
    try {
      if (path !== '') return entryOf(absolute, await lstat(rawPath(absolute)));
      // The root is where the user pointed, so a link or a junction there is followed.
      const stats = await stat(rawPath(absolute));
      return stats.isDirectory() ? entryOf(absolute, stats) : null;
    } catch (error) {
      if (['ENOENT', 'ENOTDIR'].includes(errnoOf(error) ?? '')) return null;
      throw toDiskError(error, 'read', absolute);
    }
  }

  list(folders: string[], signal: AbortSignal): Promise<Listing[]> {
    return this.#workers.run(
      'listFolders',
      folders.map((folder) => this.describe(folder)),
      signal,
    );
  }

  read(path: string, offset: number, signal: AbortSignal): AsyncIterable<Uint8Array> {
    return readAhead(this.describe(path), offset, signal);
  }

  async stage(request: StageRequest): Promise<StagedFile> {
    await this.checkRoot();
    return stageLocalFile(
      { ...request, path: this.describe(request.path), via: this.describe(request.via) },
      this.#workers,
    );
  }

  unstage({ via }: Pick<StageRequest, 'via'>): Promise<void> {
    return this.#change(via, (raw) => rm(raw, { force: true }));
  }

  makeFolder(path: string, _signal: AbortSignal, mode = 0o777): Promise<void> {
    return this.#change(path, (raw) =>
      mkdir(raw, (mode & 0o777) | 0o700).catch(async (error: unknown) => {
        if (errnoOf(error) !== 'EEXIST' || !(await lstat(raw)).isDirectory()) throw error;
      }),
    );
  }

  stampFolder(path: string, { mtimeMs, mode }: Stamp): Promise<void> {
    return this.#change(path, async (raw) => {
      const setTimes = path === '' ? utimes : lutimes;
      await setTimes(raw, new Date(), toFileTime(mtimeMs)).catch(ignoreUnsupported);
      if (mode !== undefined) await chmod(raw, mode).catch(ignoreUnsupported);
    });
  }

  makeLink(path: string, { linkTarget = '', mtimeMs }: Entry): Promise<void> {
    return this.#change(path, async (raw) => {
      await symlink(rawPath(linkTarget), raw).catch((error: unknown) => {
        ignoreUnsupported(error);
        throw new SluiceError(
          'unsupported',
          `${this.describe(path)} cannot be a link on that disk.`,
        );
      });
      await lutimes(raw, new Date(), toFileTime(mtimeMs)).catch(ignoreUnsupported);
    });
  }

  async move(from: string, to: string): Promise<boolean> {
    await this.checkRoot();
    const paths = { from: this.describe(from), to: this.describe(to) };
    this.#unflushedFolders.add(dirname(paths.from)).add(dirname(paths.to));
    return this.#workers.quick('moveIfFree', paths);
  }

  remove(path: string, kind: Entry['kind']): Promise<void> {
    return this.#change(path, kind === 'folder' ? rmdir : unlink);
  }

  async settle(): Promise<void> {
    const folders = [...this.#unflushedFolders];
    this.#unflushedFolders.clear();
    if (folders.length > 0) await this.#workers.quick('flushFolders', folders);
    await this.checkRoot();
  }

  async #change(path: string, call: (raw: string | Buffer) => Promise<void>): Promise<void> {
    const absolute = this.describe(path);
    await this.checkRoot();
    await call(rawPath(absolute)).catch(rethrowDiskError('write', absolute));
    this.#unflushedFolders.add(dirname(absolute));
  }
}
