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

/** Whether two looks at one path saw the same thing. Null is nothing there. */
export function isUnchanged(before: Entry | null, now: Entry | null): boolean {
  if (!before || !now) return before === now;
  return (
    before.kind === now.kind &&
    before.size === now.size &&
    before.mtimeMs === now.mtimeMs &&
    before.linkTarget === now.linkTarget &&
    (before.revision === undefined || before.revision === now.revision)
  );
}
