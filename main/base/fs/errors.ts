import { dirname } from 'node:path';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';

export type DiskAccess = 'read' | 'write';

const UNSUPPORTED = ['ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EINVAL'];

export function errnoOf(error: unknown): string | undefined {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return typeof code === 'string' && !(error instanceof SluiceError) ? code : undefined;
}

export function hasErrno(error: unknown, ...errnos: string[]): boolean {
  return errnos.includes(errnoOf(error) ?? '');
}

/** Whether the kernel or the file system lacks the call, so that a fallback should be tried. */
export function isUnsupported(error: unknown): boolean {
  return hasErrno(error, ...UNSUPPORTED);
}

/** FAT has no modes, and only a file's owner may set its time or mode. */
export function ignoreUnsupported(error: unknown): void {
  if (!hasErrno(error, 'EPERM', 'ENOTSUP', 'ENOSYS')) throw error;
}

export function fileInUse(path: string): SluiceError {
  return new SluiceError('io', msg('disk.inUse', { path }), { retryable: true });
}

export function fileTooLarge(path: string): SluiceError {
  return new SluiceError('disk-full', msg('disk.fileTooLarge', { path }));
}

export function folderMissing(folder: string): SluiceError {
  return new SluiceError('folder-missing', msg('disk.folderMissing', { folder }));
}

export function notFound(path: string): SluiceError {
  return new SluiceError('not-found', msg('disk.notFound', { path }));
}

/** Names the cause of a failed file call. Errors of any other kind pass through. */
export function toDiskError(error: unknown, access: DiskAccess, path: string): Error {
  const errno = errnoOf(error);
  const folder = dirname(path);
  const isRead = access === 'read';
  switch (errno) {
    case undefined:
      return error as Error;
    case 'ENOSPC':
    case 'EDQUOT':
      return new SluiceError('disk-full', msg('disk.full', { folder }));
    case 'EFBIG':
      return fileTooLarge(path);
    case 'ENOENT':
    case 'ENOTDIR':
      return isRead ? notFound(path) : folderMissing(folder);
    case 'EACCES':
    case 'EPERM':
      return new SluiceError(
        'permission-denied',
        msg(isRead ? 'disk.readDenied' : 'disk.writeDenied', { path }),
      );
    case 'EROFS':
      return new SluiceError('permission-denied', msg('disk.readOnly', { folder }));
    case 'EEXIST':
    case 'EISDIR':
    case 'ENOTEMPTY':
      return new SluiceError('destination-exists', msg('disk.exists', { path }));
    case 'ENAMETOOLONG':
    case 'EILSEQ':
      return new SluiceError('invalid-name', msg('disk.badName', { path }));
    case 'EBUSY':
    case 'ETXTBSY':
      return fileInUse(path);
    case 'ELOOP':
      return new SluiceError('io', msg('disk.linkLoop', { path }));
    case 'EIO':
    case 'ENODEV':
    case 'ENXIO':
    case 'ENOTCONN':
    case 'ESTALE':
      return new SluiceError('io', msg('disk.deviceFailed', { path, errno }));
    case 'EMFILE':
    case 'ENFILE':
      return new SluiceError('io', msg('disk.tooManyOpenFiles', { path }), { retryable: true });
    default:
      return new SluiceError(
        'io',
        msg(isRead ? 'disk.readFailed' : 'disk.writeFailed', { path, errno }),
        { retryable: errno === 'EAGAIN' },
      );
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
