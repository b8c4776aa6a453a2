import { statfsSync, statSync, type StatsFs } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { linuxFileSystemName, traitsOf, type FileSystemTraits } from './file-systems.ts';
import { nativeCalls } from './native/load.ts';
import { rawPath } from './raw-names.ts';

/** A device number is reused as soon as its disk is unplugged. */
const CACHE_MS = 250;

const byDevice = new Map<number, { traits: FileSystemTraits; expiresAt: number }>();

/** The traits of the disk that holds `path`, whose `stat` gave `device`. It can block. */
export function volumeTraits(path: string, device = statSync(rawPath(path)).dev): FileSystemTraits {
  const cached = byDevice.get(device);
  if (cached && cached.expiresAt > performance.now()) return cached.traits;
  let name: string | undefined;
  try {
    name = fileSystemName(path, device);
  } catch {
    // The path has gone since its `stat`, and the next call on it reports that.
    return cached?.traits ?? traitsOf(undefined, process.platform);
  }
  const traits = traitsOf(name, process.platform);
  byDevice.set(device, { traits, expiresAt: performance.now() + CACHE_MS });
  return traits;
}

function fileSystemName(path: string, device: number): string | undefined {
  if (process.platform !== 'linux') return nativeCalls().fileSystemName?.(path);
  return linuxFileSystemName(statfsSync(rawPath(path)).type, device);
}

/** Undefined where the disk does not say, as some FUSE and network file systems do not. */
export function freeBytesOf({ blocks, bfree, bavail, bsize }: StatsFs): number | undefined {
  return blocks === 0 ? undefined : (process.geteuid?.() === 0 ? bfree : bavail) * bsize;
}

export function freeBytesAt(path: string): Promise<number | undefined> {
  return statfs(rawPath(path)).then(freeBytesOf, () => undefined);
}

/** For a folder that may not exist. Windows is known without asking. */
export function needsWindowsNames(folder: string): boolean {
  if (process.platform === 'win32') return true;
  const stats = statSync(rawPath(folder), { throwIfNoEntry: false });
  return stats !== undefined && volumeTraits(folder, stats.dev).windowsNames === true;
}
