import { execFileSync } from 'node:child_process';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { runQuietly } from '../command.ts';
import { cachedFolder } from './cache.ts';

/** Only the extended tests use these. Debian's FTP servers cannot be installed side by side. */
const PACKAGES = {
  apache: ['apache2-bin'],
  proftpd: ['proftpd-core', 'proftpd-mod-crypto'],
  'pure-ftpd': ['pure-ftpd'],
};

export type ExtendedServer = keyof typeof PACKAGES;

/** The libraries that installing the packages would add. Their names differ between releases. */
function missingLibraries(packages: string[]): string[] {
  const simulate = ['install', '--simulate', '--no-install-recommends', ...packages];
  const plan = execFileSync('apt-get', simulate, { encoding: 'utf8' });
  return Array.from(plan.matchAll(/^Inst (lib\S+)/gm), ([, name = '']) => name);
}

/** The folder that holds the server's `usr/`, unpacked into the cache on first use. */
export function extendedServerRoot(name: ExtendedServer): Promise<string> {
  return cachedFolder(name, async (scratch) => {
    const packages = [...PACKAGES[name], ...missingLibraries(PACKAGES[name])];
    await runQuietly(['apt-get', 'download', ...packages], { cwd: scratch });
    for (const archive of await readdir(scratch))
      await runQuietly(['dpkg-deb', '--extract', archive, 'root'], { cwd: scratch });
    return join(scratch, 'root');
  });
}
