import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { nameFromBytes } from './raw-names.ts';

export interface Mount {
  /** As `major:minor`. */
  device: string;
  /** The folder of the file system that is shown. It is `/` unless this is a bind mount. */
  root: string;
  mountPoint: string;
  /** Such as `ext4` or `fuse.sshfs`. */
  type: string;
}

const CACHE_MS = 100;
let cached: { mounts: Mount[]; expiresAt: number } | undefined;

/** Linux's mounts, later ones last. Other systems have no bind mounts, and give none. */
export function listMounts({ fresh = false } = {}): Mount[] {
  if (fresh || !cached || cached.expiresAt < performance.now())
    cached = { mounts: parseMountInfo(readMountInfo()), expiresAt: performance.now() + CACHE_MS };
  return cached.mounts;
}

function readMountInfo(): string {
  try {
    return process.platform === 'linux' ? readFileSync('/proc/self/mountinfo', 'latin1') : '';
  } catch {
    // A sandbox may have no /proc. Device numbers still show every mount except a bind mount.
    return '';
  }
}

export function parseMountInfo(text: string): Mount[] {
  const decode = (field: string): string => {
    const bytes = field.replace(/\\([0-7]{3})/g, (_, octal: string) =>
      String.fromCharCode(parseInt(octal, 8)),
    );
    return /^[ -~]*$/.test(bytes) ? bytes : nameFromBytes(Buffer.from(bytes, 'latin1'));
  };
  return text.split('\n').flatMap((line) => {
    const [, , device, root, mountPoint] = line.split(' ');
    const type = / - (\S+)/.exec(line)?.[1] ?? '';
    return device && root && mountPoint
      ? { device, root: decode(root), mountPoint: decode(mountPoint), type }
      : [];
  });
}

function isWithin(path: string, folder: string): boolean {
  return folder === '/' || path === folder || path.startsWith(`${folder}/`);
}

/** Where a resolved path lies inside its file system, whichever mount shows it. */
function physicalPath(path: string, mounts: Mount[]): { device: string; path: string } | undefined {
  // A later mount hides an earlier one, even one further down.
  const mount = mounts.findLast(({ mountPoint }) => isWithin(path, mountPoint));
  if (!mount) return undefined;
  const below = posix.relative(mount.mountPoint, path);
  return { device: mount.device, path: posix.resolve(mount.root, below) };
}

/** Whether `folder`, or a mount inside it, shows the place that `path` leads to. */
export function isReachableFrom(path: string, folder: string, mounts: Mount[]): boolean {
  const inner = physicalPath(path, mounts);
  const inside = mounts.map(({ mountPoint }) => mountPoint).filter((at) => isWithin(at, folder));
  return [folder, ...inside].some((start) => {
    const outer = physicalPath(start, mounts);
    return inner && outer?.device === inner.device && isWithin(inner.path, outer.path);
  });
}
