import { constants, fstatSync, openSync, unlinkSync } from 'node:fs';
import { hasAcl, writeAttributes, type OpenFile } from './attributes.ts';
import { hasErrno } from './errors.ts';
import type { Attribute } from './native/calls.ts';
import { rawPath } from './raw-names.ts';

// These block, so they run in workers.

/** Without the last flag, a pipe that took the file's place would block for ever. */
export const READ_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

export interface Permissions {
  /** Undefined leaves it to the umask. */
  mode: number | undefined;
  attributes: Attribute[];
  /** The folder has a default ACL, which takes the umask's place. */
  inheritsAcl: boolean;
}

/**
 * Creates a partial file exclusively, and no more open to others than its source. The name must be
 * the caller's own, since a file that a killed run left there is removed.
 */
export function createPart(path: string, { mode = 0o666, attributes }: Permissions): OpenFile {
  const startMode = hasAcl(attributes) ? 0o600 : (mode & 0o777) | 0o600;
  const create = (): OpenFile => ({ path, descriptor: openSync(rawPath(path), 'wx', startMode) });
  try {
    return create();
  } catch (error) {
    if (!hasErrno(error, 'EEXIST')) throw error;
    unlinkSync(rawPath(path));
    return create();
  }
}

/** Sets the attributes, and returns the mode that the finished file should get. */
export function applyAttributes(file: OpenFile, permissions: Permissions): number | undefined {
  const { attributes, inheritsAcl } = permissions;
  const mode = writeAttributes(file, attributes, permissions.mode);
  if (mode === undefined || !inheritsAcl || hasAcl(attributes)) return mode;
  // As with cp, what the folder's default ACL withholds stays withheld.
  return mode & (fstatSync(file.descriptor).mode | 0o700);
}
