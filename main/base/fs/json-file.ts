import { open, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { toDiskError } from './errors.ts';
import { flushFolder } from './fsync.ts';

/**
 * Replaces a JSON file that only the user can read. A crash leaves the old content or the new.
 * Calls for one path must not overlap.
 */
export async function writeJsonFile(path: string, content: unknown): Promise<void> {
  const staged = `${path}.new`;
  try {
    const file = await open(staged, 'w', 0o600);
    await file
      .writeFile(JSON.stringify(content))
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(staged, path);
    await flushFolder(dirname(path), (await stat(path)).dev);
  } catch (error) {
    throw toDiskError(error, 'write', path);
  }
}
