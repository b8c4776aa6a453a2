import { closeSync, constants, lstatSync, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { forEachLimited } from '../async/concurrency.ts';
import { READ_FLAGS } from './create-copy.ts';
import { hasErrno, toDiskError } from './errors.ts';
import { flushFile, flushFolder, shouldUseSyncfs } from './fsync.ts';
import { nativeCalls } from './native/load.ts';
import { isPlaceholder } from './placeholders.ts';
import { rawPath } from './raw-names.ts';

// These block, so they run in workers.

const FLUSHES_AT_ONCE = 8;

/** One `syncfs` in place of many flushes. Open it first: it reports only errors from then on. */
export class DiskFlusher {
  readonly device: number;
  readonly #descriptor: number;

  private constructor(device: number, descriptor: number) {
    this.device = device;
    this.#descriptor = descriptor;
  }

  /** Undefined where each file should be flushed by itself. */
  static open(folder: string, files: number): DiskFlusher | undefined {
    try {
      const { dev } = statSync(rawPath(folder));
      if (!shouldUseSyncfs(files, dev, folder)) return undefined;
      return new DiskFlusher(dev, openSync(rawPath(folder), 'r'));
    } catch {
      // The first write there reports what is wrong.
      return undefined;
    }
  }

  async flush(): Promise<void> {
    await nativeCalls().syncfs?.(this.#descriptor);
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}

export async function flushFolders(folders: string[]): Promise<void> {
  await flushAll(folders, folders[0], async (folder, skippedDevice) => {
    const { dev } = statSync(rawPath(folder));
    if (dev !== skippedDevice) await flushFolder(folder, dev);
  });
}

/** Flushes entries that other programs wrote, and the folders that name them. */
export async function flushEntries(paths: string[]): Promise<void> {
  const folders = new Set(paths.map((path) => dirname(path)));
  await flushAll(paths, [...folders][0], async (path, skippedDevice) => {
    const stats = lstatSync(rawPath(path));
    if (stats.dev === skippedDevice) return;
    if (stats.isDirectory()) folders.add(path);
    if (!stats.isFile() || isPlaceholder(path, stats)) return;
    try {
      // Windows flushes only a file that is open for writing.
      const flags = process.platform === 'win32' ? constants.O_RDWR : READ_FLAGS;
      const descriptor = openSync(rawPath(path), flags);
      await flushFile(descriptor, stats.dev, path).finally(() => closeSync(descriptor));
    } catch (error) {
      if (!hasErrno(error, 'EACCES', 'EPERM', 'EBUSY', 'EINVAL', 'EROFS', 'EBADF')) throw error;
    }
  });
  await flushFolders([...folders]);
}

async function flushAll(
  paths: string[],
  folder: string | undefined,
  flushOne: (path: string, skippedDevice: number | undefined) => Promise<void>,
): Promise<void> {
  if (folder === undefined) return;
  const disk = DiskFlusher.open(folder, paths.length);
  try {
    await forEachLimited(paths, FLUSHES_AT_ONCE, (path) =>
      flushOne(path, disk?.device).catch((error: unknown) => {
        // It has since been moved or removed, which its parent's flush covers.
        if (!hasErrno(error, 'ENOENT', 'ENOTDIR')) throw toDiskError(error, 'write', path);
      }),
    );
    await disk?.flush();
  } catch (error) {
    throw toDiskError(error, 'write', folder);
  } finally {
    disk?.close();
  }
}
