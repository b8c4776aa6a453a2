import { closeSync, fsync, openSync, statfsSync } from 'node:fs';
import { promisify } from 'node:util';
import { coalesce } from '../async/concurrency.ts';
import { errnoOf } from './errors.ts';
import { rawPath } from './raw-names.ts';

const TMPFS_MAGIC = 0x01021994;
const MAX_REMEMBERED_FOLDERS = 1000;

const flushDescriptor = promisify(fsync);
const folderFlushers = new Map<string, () => Promise<void>>();
const inMemoryByDevice = new Map<number, boolean>();

/** A file system in memory has nothing to flush to, and asking it costs two thread switches. */
function isInMemory(device: number, path: string): boolean {
  let inMemory = inMemoryByDevice.get(device);
  if (inMemory === undefined) {
    inMemory = process.platform === 'linux' && statfsSync(rawPath(path)).type === TMPFS_MAGIC;
    inMemoryByDevice.set(device, inMemory);
  }
  return inMemory;
}

/** Flushes run in the thread pool, so that many files share one commit of the disk's journal. */
export async function flushFile(descriptor: number, device: number, path: string): Promise<void> {
  if (!isInMemory(device, path)) await flushDescriptor(descriptor);
}

/** Makes the renames in a folder survive a power cut. Callers share flushes. */
export async function flushFolder(folder: string, device: number): Promise<void> {
  // Windows cannot open a folder, and journals its renames by itself.
  if (process.platform === 'win32' || isInMemory(device, folder)) return;
  let flush = folderFlushers.get(folder);
  if (!flush) {
    if (folderFlushers.size >= MAX_REMEMBERED_FOLDERS) folderFlushers.clear();
    folderFlushers.set(folder, (flush = coalesce(() => flushFolderNow(folder))));
  }
  await flush();
}

async function flushFolderNow(folder: string): Promise<void> {
  let descriptor: number | undefined;
  try {
    await flushDescriptor((descriptor = openSync(rawPath(folder), 'r')));
  } catch (error) {
    // Some network file systems cannot flush a folder, and a drop folder cannot be opened.
    if (!['EINVAL', 'ENOTSUP', 'EACCES'].includes(errnoOf(error) ?? '')) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
