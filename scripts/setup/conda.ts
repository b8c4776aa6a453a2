import { join } from 'node:path';
import { findProgram, runQuietly } from '../command.ts';
import { CACHE_DIR, cachedFolder } from './cache.ts';

/** Programs that Debian lacks or has too old, each with its conda-forge package. */
const PACKAGES = {
  actionlint: 'actionlint',
  aria2c: 'aria2',
  curl: 'curl',
  minio: 'minio-server',
  rclone: 'rclone',
  rsync: 'rsync',
  syncthing: 'syncthing',
  'yt-dlp': 'yt-dlp',
};

export type CondaProgram = keyof typeof PACKAGES;

/**
 * The path of conda-forge's build of a program, fetched into the cache on first use. It is for the
 * extended tests and the benchmark: `npm test` must work without micromamba.
 */
export async function condaProgram(program: CondaProgram): Promise<string> {
  const name = `conda-${PACKAGES[program]}`;
  const folder = await cachedFolder(name, async (scratch) => {
    const micromamba = process.env.MAMBA_EXE ?? findProgram('micromamba')[0];
    if (!micromamba) {
      throw new Error(
        `${program} comes from conda-forge, which needs micromamba on the PATH. To install it, see ` +
          'https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html',
      );
    }
    console.error(`Fetching ${program} from conda-forge (once)…`);
    const prefix = join(scratch, 'prefix');
    await runQuietly([
      micromamba,
      ...['create', '--yes', '--quiet', '--override-channels', '--channel', 'conda-forge'],
      // Packages record their own location, which must be the one they have after the rename.
      ...['--prefix', prefix, '--relocate-prefix', join(CACHE_DIR, name)],
      PACKAGES[program],
    ]);
    return prefix;
  });
  return join(folder, 'bin', program);
}
