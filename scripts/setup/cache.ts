import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Shared by all checkouts, so nothing in it may point at one of them. */
export const CACHE_DIR = join(
  process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
  'sluice-dev',
);

/**
 * The cached folder of that name. If there is none yet, `make` builds it somewhere inside a scratch
 * folder and returns its path. It appears in one rename, so no other run sees half of it.
 */
export async function cachedFolder(
  name: string,
  make: (scratch: string) => Promise<string>,
): Promise<string> {
  const folder = join(CACHE_DIR, name);
  if (existsSync(folder)) return folder;
  await mkdir(CACHE_DIR, { recursive: true });
  const scratch = await mkdtemp(join(CACHE_DIR, 'scratch-'));
  try {
    await rename(await make(scratch), folder);
  } catch (error) {
    // Another checkout may have been quicker.
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
  return folder;
}
