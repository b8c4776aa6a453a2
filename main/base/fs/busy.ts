import { unlink } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { fileInUse, hasErrno, toDiskError } from './errors.ts';
import { rawPath } from './raw-names.ts';

/** Long enough for a virus scanner, and short enough not to hold up a pause. */
const WAITS_MS = [10, 40, 100, 200, 400];

/**
 * Repeats a rename or a removal while another program has the file open. Windows reports that as
 * a lack of permission too, and gives no way to tell the two apart.
 */
export async function retryWhileBusy<T>(
  path: string,
  call: () => T | Promise<T>,
  platform: string = process.platform,
): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await call();
    } catch (error) {
      const isDenied = platform === 'win32' && hasErrno(error, 'EPERM', 'EACCES');
      if (!isDenied && !hasErrno(error, 'EBUSY')) throw error;
      const waitMs = WAITS_MS[attempt];
      if (waitMs !== undefined) await sleep(waitMs);
      else if (!isDenied) throw fileInUse(path);
      else throw new SluiceError('io', msg('disk.inUseOrDenied', { path }), { retryable: true });
    }
  }
}

/** Removes a file or a link, if it exists. */
export async function removeFile(path: string): Promise<void> {
  try {
    await retryWhileBusy(path, () => unlink(rawPath(path)));
  } catch (error) {
    if (!hasErrno(error, 'ENOENT')) throw toDiskError(error, 'write', path);
  }
}
