import { statfs } from 'node:fs/promises';
import { dirname, isAbsolute } from 'node:path';

/** A folder that does not exist yet will be on the disk of its nearest parent that does. */
export async function freeSpace(dir: string): Promise<number | null> {
  if (!isAbsolute(dir)) return null;
  try {
    const { bavail, bsize, blocks } = await statfs(dir);
    // Some network file systems report no size at all.
    return blocks === 0 ? null : bavail * bsize;
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    return isMissing && dirname(dir) !== dir ? freeSpace(dirname(dir)) : null;
  }
}
