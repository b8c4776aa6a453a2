import { parentPath } from '../../../backends/paths.ts';

/** Whether an incremental run lists a folder. */
export type Scope = (folder: string) => boolean;

/** Takes in each changed path with all that is below it, and the folders that lead to it. */
export function scopeOf(changedPaths: string[]): Scope {
  // Both sides must list the same folders, however each spells them.
  const fold = (path: string): string => path.normalize().toLowerCase();
  const changed = new Set(changedPaths.map(fold));
  const ancestors = new Set<string>();
  for (const path of changed)
    for (let up = parentPath(path); up !== ''; up = parentPath(up)) ancestors.add(up);
  return (folder) => {
    let path = fold(folder);
    if (ancestors.has(path)) return true;
    while (path !== '' && !changed.has(path)) path = parentPath(path);
    return changed.has(path);
  };
}
