import { execFile, type ExecFileOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CHECKOUT } from '../../scripts/checkout.ts';

/** Returns what the program printed, and throws if it fails. */
export async function run(program: string, args: string[], options: ExecFileOptions = {}) {
  const { stdout } = await promisify(execFile)(program, args, { ...options, encoding: 'utf8' });
  return stdout.trim();
}

/** Copies the checkout as it is now, without what git ignores, and gives the copy a version. */
export async function copySource(folder: string, version: string): Promise<void> {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const path of (await run('git', listing, { cwd: CHECKOUT })).split('\0')) {
    if (path && existsSync(join(CHECKOUT, path)))
      await cp(join(CHECKOUT, path), join(folder, path));
  }
  for (const path of ['package.json', 'package-lock.json'].map((name) => join(folder, name))) {
    const fields = JSON.parse(await readFile(path, 'utf8')) as object;
    await writeFile(path, JSON.stringify({ ...fields, version }, null, 2));
  }
}
