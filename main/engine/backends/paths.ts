import type { Entry } from './location.ts';

export function childPath(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

export function parentPath(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Whether two entries for one path are the same version. Null means that nothing is there. */
export function isSameVersion(before: Entry | null, now: Entry | null): boolean {
  if (!before || !now) return before === now;
  return (
    before.kind === now.kind &&
    before.size === now.size &&
    before.mtimeMs === now.mtimeMs &&
    before.linkTarget === now.linkTarget &&
    (before.revision === undefined || before.revision === now.revision)
  );
}

/**
 * Like `isSameVersion`, for an entry that is about to be replaced or moved. Replacing one name of a
 * hard-linked file changes the ctime of all its names, so there the revision proves nothing.
 */
export function isUnchanged(before: Entry | null, now: Entry | null): boolean {
  const isLinked = before && (before.hardLinks ?? now?.hardLinks) !== undefined;
  return isSameVersion(isLinked ? { ...before, revision: undefined } : before, now);
}
