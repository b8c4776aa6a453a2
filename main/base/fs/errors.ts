import { dirname } from 'node:path';
import { messageOf, SluiceError } from '../../../shared/errors.ts';

export type DiskAccess = 'read' | 'write';

export function errnoOf(error: unknown): string | undefined {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return typeof code === 'string' && !(error instanceof SluiceError) ? code : undefined;
}

/** Names the cause of a failed file call. Errors of any other kind pass through. */
export function toDiskError(error: unknown, access: DiskAccess, path: string): Error {
  const errno = errnoOf(error);
  const folder = dirname(path);
  switch (errno) {
    case undefined:
      return error as Error;
    case 'ENOSPC':
    case 'EDQUOT':
      return new SluiceError(
        'disk-full',
        `The disk that holds ${folder} is full. Free some space, then retry.`,
      );
    case 'EFBIG':
      return new SluiceError(
        'disk-full',
        `The file is too large for the disk that holds ${folder}.`,
      );
    case 'ENOENT':
    case 'ENOTDIR':
      return access === 'read'
        ? new SluiceError('not-found', `${path} does not exist.`)
        : new SluiceError(
            'folder-missing',
            `The folder ${folder} is missing. Reconnect its disk or create it, then retry.`,
          );
    case 'EACCES':
    case 'EPERM':
      return new SluiceError('permission-denied', `Permission to ${access} ${path} was denied.`);
    case 'EROFS':
      return new SluiceError('permission-denied', `The disk that holds ${folder} is read-only.`);
    case 'EEXIST':
    case 'EISDIR':
    case 'ENOTEMPTY':
      return new SluiceError('destination-exists', `Something else is already at ${path}.`);
    case 'ENAMETOOLONG':
    case 'EILSEQ':
      return new SluiceError('invalid-name', `The disk cannot hold the name ${path}.`);
    default:
      return new SluiceError('io', `Could not ${access} ${path}: ${messageOf(error)}`, {
        retryable: ['EMFILE', 'ENFILE', 'EBUSY', 'EAGAIN'].includes(errno),
      });
  }
}

/** For `.catch(...)`. */
export function rethrowDiskError(access: DiskAccess, path: string): (error: unknown) => never {
  return (error) => {
    throw toDiskError(error, access, path);
  };
}

export function onDisk<T>(access: DiskAccess, path: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw toDiskError(error, access, path);
  }
}
