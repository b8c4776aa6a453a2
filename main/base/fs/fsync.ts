import { closeSync, fsync, openSync, readFileSync } from 'node:fs';
import { release } from 'node:os';
import { promisify } from 'node:util';
import { coalesce } from '../async/concurrency.ts';
import { hasErrno } from './errors.ts';
import { nativeCalls } from './native/load.ts';
import { rawPath } from './raw-names.ts';
import { volumeTraits } from './volumes.ts';

const MAX_REMEMBERED_FOLDERS = 1000;
const MIN_FILES_FOR_SYNCFS = 32;
/** A disk writes about this much in the time that the flush of one small file takes. */
const DIRTY_BYTES_PER_FILE = 256 << 10;

const flushDescriptor = promisify(fsync);
const folderFlushers = new Map<string, () => Promise<void>>();

/** A file system in memory has nothing to flush to, and asking it costs two thread switches. */
function isInMemory(device: number, path: string): boolean {
  return volumeTraits(path, device).storage === 'memory';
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
    if (!hasErrno(error, 'EINVAL', 'ENOTSUP', 'EACCES')) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/**
 * Whether one `syncfs` should replace the flushes of this many files. It reports errors only from
 * Linux 5.8 on, and it also waits for whatever other programs have written.
 */
export function isSyncfsWorthwhile(files: number, kernel: string, memInfo: string): boolean {
  const [major = 0, minor = 0] = kernel.split('.').map((part) => parseInt(part));
  const kibibytes = (field: string): number =>
    Number(new RegExp(`^${field}: +(\\d+)`, 'm').exec(memInfo)?.[1] ?? Infinity);
  const dirtyBytes = (kibibytes('Dirty') + kibibytes('Writeback')) * 1024;
  return (
    files >= MIN_FILES_FOR_SYNCFS &&
    major * 1000 + minor >= 5008 &&
    dirtyBytes <= files * DIRTY_BYTES_PER_FILE
  );
}

/** `syncfs` may do nothing on FUSE and network file systems, so those never qualify. */
export function shouldUseSyncfs(files: number, device: number, path: string): boolean {
  if (files < MIN_FILES_FOR_SYNCFS || volumeTraits(path, device).storage !== 'disk') return false;
  try {
    const memInfo = readFileSync('/proc/meminfo', 'latin1');
    return isSyncfsWorthwhile(files, release(), memInfo) && nativeCalls().syncfs !== undefined;
  } catch {
    return false;
  }
}
