import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { listMounts } from './mounts.ts';
import { nameFromBytes, rawPath } from './raw-names.ts';

// These block, so they run in workers.

function resolved(path: string): string | undefined {
  try {
    return nameFromBytes(realpathSync.native(rawPath(path), 'buffer'));
  } catch {
    return undefined;
  }
}

/** Whether a disk or a bind mount is mounted on the folder, whose `stat` gave `device`. */
export function isMountPoint(folder: string, device: number): boolean {
  if (statSync(rawPath(dirname(folder))).dev !== device) return true;
  // A bind mount from the same disk shows only in the mount table.
  const ending = sep + basename(folder);
  const candidates = listMounts().filter(({ mountPoint }) => mountPoint.endsWith(ending));
  const path = candidates.length > 0 && resolved(folder);
  return candidates.some(({ mountPoint }) => mountPoint === path);
}

/** The mount point of the disk that holds `path`, or will hold it. Undefined for the top one. */
export function mountPointOf(path: string): string | undefined {
  listMounts({ fresh: true });
  let existing = path;
  while (resolved(existing) === undefined && dirname(existing) !== existing)
    existing = dirname(existing);
  for (let at = resolved(existing) ?? existing; dirname(at) !== at; at = dirname(at))
    if (isMountPoint(at, statSync(rawPath(at)).dev)) return at;
  return undefined;
}

/** The first of these mount points that no longer has a disk on it. */
export function findUnmounted(mountPoints: string[]): string | undefined {
  listMounts({ fresh: true });
  return mountPoints.find((folder) => {
    try {
      return !isMountPoint(folder, statSync(rawPath(folder)).dev);
    } catch {
      return true;
    }
  });
}

/** Linux's mount for a folder. A rename between two mounts fails, even on one disk. */
export function mountNameOf(folder: string): string | undefined {
  const mounts = listMounts();
  const path = mounts.length > 0 && resolved(folder);
  if (!path) return undefined;
  return mounts.findLast(({ mountPoint }) => `${path}/`.startsWith(`${mountPoint}/`))?.mountPoint;
}
