import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { Side } from '../../../../../shared/sync.ts';
import { isSystemFolder, SLUICE_FOLDER } from '../../../../base/fs/system-folders.ts';
import type { Entry } from '../../../backends/location.ts';
import { lastName, parentPath } from '../../../backends/paths.ts';
import type { Baseline } from '../plan/steps.ts';
import type { Root } from '../roots.ts';
import { linesOf, unpackEntry } from '../scan/packed-entries.ts';
import type { PackedFolder } from '../scan/packed-listing.ts';
import type { RootFacts } from '../store/folder-pairs.ts';
import { problem } from './file-error.ts';

export function* namesIn({ files, rest }: Pick<PackedFolder, 'files' | 'rest'>): Generator<string> {
  for (const { name } of rest) yield name;
  for (const line of linesOf(files)) yield unpackEntry(line).name;
}

/** Whether a folder holds nothing but what an empty disk has too. */
export function isEmpty({ fileCount, rest }: PackedFolder): boolean {
  return (
    fileCount === 0 && rest.every(({ name }) => name === SLUICE_FOLDER || isSystemFolder(name))
  );
}

/** Whether a folder has at least half of the names that the baseline has for it, if it has any. */
export function hasKnownNames(
  side: Side,
  key: string,
  listing: PackedFolder,
  baseline: Baseline,
): boolean | undefined {
  const fold = (name: string): string => name.normalize().toLowerCase();
  const present = new Set(Array.from(namesIn(listing), fold));
  const folders = [...baseline.keys].filter((each) => each !== '' && parentPath(each) === key);
  const known = [
    ...namesIn({ files: baseline.get(key)?.[side] ?? '', rest: [] }),
    ...folders.map(lastName),
  ];
  if (known.length === 0) return undefined;
  return known.filter((name) => present.has(fold(name))).length * 2 >= known.length;
}

/**
 * Without birth times, a folder's id changes with its contents. A folder that was just made looks
 * like that on any disk, and can have a deleted one's inode, so both ids must be of that kind.
 */
function hasSameId({ id, idPrefix }: RootFacts, entry: Entry | undefined): boolean {
  return id === (entry?.id ?? null) || (idPrefix !== undefined && idPrefix === entry?.idPrefix);
}

/** Why a root cannot be taken for the one that was synced before. */
export function wrongRoot(
  side: Side,
  { location, entry, marker, top }: Root & { top: PackedFolder },
  was: RootFacts | null,
  baseline: Baseline,
): ErrorInfo | undefined {
  const folder = location.describe('');
  if (entry && entry.kind !== 'folder')
    return problem('folder-missing', msg('sync.root.notFolder', { folder }));
  if (!entry && was) return problem('root-changed', msg('sync.root.missing', { folder }));
  if (!entry && side === 'left') return problem('not-found', msg('sync.root.notFound', { folder }));
  if (!was || (marker !== null && marker === was.marker)) return undefined;
  const sameId = hasSameId(was, entry);
  const sameNames = (): boolean => hasKnownNames(side, '', top, baseline) ?? !was.moved;
  if (was.marker === null ? sameId || sameNames() : sameId && sameNames()) return undefined;
  const key = isEmpty(top) ? 'sync.root.empty' : 'sync.root.different';
  return problem('root-changed', msg(key, { folder }));
}
