import { statfsSync, statSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { linuxFileSystemName, traitsOf, type FileSystemTraits } from './file-systems.ts';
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
  if (process.platform !== 'linux') return undefined;
  return linuxFileSystemName(statfsSync(rawPath(path)).type, device);
}

/** Undefined where the disk does not say, as some FUSE and network file systems do not. */
export async function freeBytesAt(path: string): Promise<number | undefined> {
  const space = await statfs(rawPath(path)).catch(() => undefined);
  if (!space || space.blocks === 0) return undefined;
  return (process.geteuid?.() === 0 ? space.bfree : space.bavail) * space.bsize;
}
