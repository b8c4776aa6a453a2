import { statSync, type Stats } from 'node:fs';
import { devNull } from 'node:os';
import { resolve } from 'node:path';
import { UsageError } from '../exit-status.ts';

export type StreamTarget = 'stdout' | 'discard';

/** These may lead to a regular file, when the shell has redirected them. */
const DESCRIPTOR = /^\/(?:dev\/std(?:in|out|err)|(?:dev|proc\/self)\/fd\/\d+)$/;
const STDOUT = /\/(?:stdout|1)$/;

/** A path that cannot be read fails later, as any download to it would. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Where `-o` sends the bytes, if it does not name a file to save. */
export function streamTargetOf(out: string, dir: string): StreamTarget | undefined {
  if (out === '-') return 'stdout';
  if (process.platform === 'win32')
    return /^(?:nul|\/dev\/null)$/i.test(out) ? 'discard' : undefined;
  const path = resolve(dir, out);
  if (DESCRIPTOR.test(path)) {
    if (STDOUT.test(path)) return 'stdout';
  } else {
    const stats = statOf(path);
    if (!stats || stats.isFile() || stats.isDirectory()) return undefined;
    if (stats.isCharacterDevice() && stats.rdev === statOf(devNull)?.rdev) return 'discard';
  }
  throw new UsageError(`"${out}" is a device or a pipe. Use -o - and redirect the output to it.`);
}
