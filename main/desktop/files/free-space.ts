import { statfs } from 'node:fs/promises';
import { dirname, isAbsolute } from 'node:path';
import { expandHome } from '../../base/fs/file-names.ts';

/** A folder that does not exist yet will be on the disk of its nearest parent that does. */
export async function freeSpace(typed: string): Promise<number | null> {
  const dir = expandHome(typed);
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
