import { lstat, lutimes, mkdir, rmdir, stat, symlink, unlink } from 'node:fs/promises';
import { dirname, isAbsolute, sep } from 'node:path';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { ignore } from '../../../base/async/abort.ts';
import { coalesce } from '../../../base/async/concurrency.ts';
import { TimeSlice } from '../../../base/async/time-slice.ts';
import { retryWhileBusy } from '../../../base/fs/busy.ts';
import {
  hasErrno,
  ignoreUnsupported,
  rethrowDiskError,
  toDiskError,
} from '../../../base/fs/errors.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { toFileTime } from '../../../base/fs/stamp.ts';
import { freeBytesAt, volumeTraits } from '../../../base/fs/volumes.ts';
import type { WorkerPool } from '../../core/workers/pool.ts';
import type {
  Capabilities,
  Entry,
  Listing,
  Location,
  RootPin,
  StagedFile,
  StageRequest,
  Stamp,
} from '../location.ts';
import { entryOf, statEntry } from './listing.ts';
import { readAhead } from './reading.ts';
import { checkPin, mayHaveMounts, pinOf, probeCaseFolding } from './root.ts';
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
  pin: RootPin | undefined;

  readonly #workers: WorkerPool;
  readonly #unflushedFolders = new Set<string>();
  /** The root, if no other disk is mounted below it. It then tells whether a call could hang. */
  #singleDisk: string | undefined;
  /** Whether brief calls may block this thread. A trip to the thread pool costs far more. */
  #isInline = false;
  readonly #slice = new TimeSlice();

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
    this.pin ??= pinOf(root, stats);
    this.#singleDisk = (await mayHaveMounts(root)) ? undefined : root;
    this.#isInline = await this.#workers.runsInline('statEntry', this.#singleDisk);
  }

  async pinMount(folder: string): Promise<void> {
    const path = this.describe(folder);
    const stats = await stat(rawPath(path)).catch(rethrowDiskError('read', path));
    if (this.pin) (this.pin.mounts ??= []).push(pinOf(path, stats));
  }

  /** Changes that are made at once share a check. */
  readonly checkRoot = coalesce(async () => {
    if (this.pin) await checkPin(this.pin);
  });

  freeBytes(folder: string): Promise<number | undefined> {
    return freeBytesAt(this.describe(folder));
  }

  /** Needs no worker, so that a short run does not wait for one to start. */
  async stat(path: string): Promise<Entry | null> {
    const absolute = this.describe(path);
    if (path !== '' && this.#isInline) {
      if (this.#slice.isOver) await this.#slice.next();
      return statEntry(absolute);
    }
    try {
      if (path !== '') return entryOf(absolute, await lstat(rawPath(absolute)));
      // The root is where the user pointed, so a link or a junction there is followed.
      const stats = await stat(rawPath(absolute));
      return stats.isDirectory() ? entryOf(absolute, stats) : null;
    } catch (error) {
      if (hasErrno(error, 'ENOENT', 'ENOTDIR')) return null;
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

  async stage(request: StageRequest, signal: AbortSignal): Promise<StagedFile> {
    await this.checkRoot();
    const paths = { path: this.describe(request.path), via: this.describe(request.via) };
    const file = { ...request, ...paths, pin: this.pin };
    return stageLocalFile(file, this.#workers, signal, this.#singleDisk);
  }

  unstage({ via }: Pick<StageRequest, 'via'>): Promise<void> {
    return this.#change(via, (path) => this.#workers.quick('removeStaged', path));
  }

  makeFolder(folder: string, _signal: AbortSignal, mode = 0o777): Promise<void> {
    return this.#change(folder, (path) =>
      mkdir(rawPath(path), (mode & 0o777) | 0o700).catch(async (error: unknown) => {
        // Windows answers EPERM for the root of a drive.
        const found = await this.stat(folder).catch(ignore);
        if (found?.kind !== 'folder') throw error;
      }),
    );
  }

  stampFolder(folder: string, { mtimeMs, mode, source }: Stamp): Promise<void> {
    const stamp = { mtimeMs, mode, source, isRoot: folder === '' };
    const folders = this.#singleDisk && [this.#singleDisk, source ?? this.#singleDisk];
    return this.#change(folder, (path) =>
      this.#workers.quick('stampFolder', { ...stamp, path }, folders),
    );
  }

  shareFolder(folder: string): Promise<void> {
    return this.#change(folder, (path) =>
      this.#workers.quick('shareFolder', path, this.#singleDisk),
    );
  }

  makeLink(link: string, { linkTarget = '', mtimeMs }: Entry): Promise<void> {
    return this.#change(link, async (path) => {
      await createLink(linkTarget, path).catch((error: unknown) => {
        ignoreUnsupported(error);
        throw new SluiceError('unsupported', msg('disk.noLinks', { path }));
      });
      await lutimes(rawPath(path), new Date(), toFileTime(mtimeMs)).catch(ignoreUnsupported);
    });
  }

  async move(from: string, to: string, signal: AbortSignal): Promise<boolean> {
    await this.checkRoot();
    const paths = { from: this.describe(from), to: this.describe(to) };
    this.#unflushedFolders.add(dirname(paths.from)).add(dirname(paths.to));
    const renamed = await this.#workers.quick('renameIfPossible', paths, this.#singleDisk);
    return renamed === 'other-disk' ? this.#workers.run('moveAcrossDisks', paths, signal) : renamed;
  }

  remove(entry: string, kind: Entry['kind']): Promise<void> {
    const remove = kind === 'folder' ? rmdir : unlink;
    return this.#change(entry, (path) => retryWhileBusy(path, () => remove(rawPath(path))));
  }

  async flush(paths: string[], signal = new AbortController().signal): Promise<void> {
    const absolute = paths.map((path) => this.describe(path));
    if (paths.length > 0) await this.#workers.run('flushEntries', absolute, signal);
    await this.checkRoot();
  }

  async settle(): Promise<void> {
    const folders = [...this.#unflushedFolders];
    this.#unflushedFolders.clear();
    if (folders.length > 0) await this.#workers.quick('flushFolders', folders, this.#singleDisk);
    await this.checkRoot();
  }

  async #change(path: string, call: (absolute: string) => Promise<void>): Promise<void> {
    const absolute = this.describe(path);
    await this.checkRoot();
    await call(absolute).catch(rethrowDiskError('write', absolute));
    this.#unflushedFolders.add(dirname(absolute));
  }
}

/** Windows lets only some accounts make symbolic links, but any account can make a junction. */
async function createLink(target: string, path: string): Promise<void> {
  await symlink(rawPath(target), rawPath(path)).catch(async (error: unknown) => {
    const mayBeJunction =
      process.platform === 'win32' && hasErrno(error, 'EPERM') && isAbsolute(target);
    if (!mayBeJunction || !(await stat(target).catch(ignore))?.isDirectory()) throw error;
    await symlink(target, path, 'junction');
  });
}
