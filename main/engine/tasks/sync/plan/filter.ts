import { isAbsolute, relative, sep } from 'node:path';
import { SIDES, type SyncFilter, type SyncSetup } from '../../../../../shared/sync.ts';
import { PART_SUFFIX } from '../../../../base/fs/file-names.ts';
import { childPath } from '../../../backends/paths.ts';
import type { Entry } from '../../../backends/location.ts';
import { OWN_FOLDER } from '../scan/packed-listing.ts';

export interface Filter {
  /** Equal for filters that leave out the same files. */
  signature: string;
  excludes(folder: string, entry: Pick<Entry, 'name' | 'kind' | 'size'>): boolean;
}

/** `ignore` remembers every path that it is asked about, so it is replaced now and then. */
const PATHS_PER_MATCHER = 20_000;

async function patternMatcher(patterns: string[]): Promise<(path: string) => boolean> {
  if (patterns.length === 0) return () => false;
  const { default: ignore } = await import('ignore');
  const lines = patterns.map((pattern) => pattern.normalize());
  const create = () => ignore({ ignorecase: false, allowRelativePaths: true }).add(lines);
  let matcher = create();
  let asked = 0;
  return (path) => {
    if (++asked % PATHS_PER_MATCHER === 0) matcher = create();
    return matcher.ignores(path);
  };
}

/** Sluice's own data folder is left out: every run changes it. */
export function filterOf(setup: SyncSetup, home: string): Promise<Filter> {
  const ways = SIDES.filter((side) => isAbsolute(setup[side]))
    .map((side) => relative(setup[side], home).split(sep))
    .filter(([first]) => first !== '..');
  const skippedFolders = [...setup.skippedFolders, ...ways.map((names) => names.join('/'))];
  return createFilter({ ...setup, skippedFolders });
}

async function createFilter(rules: SyncFilter): Promise<Filter> {
  const { exclude, skippedFolders, minBytes, maxBytes } = rules;
  const matches = await patternMatcher(exclude);
  const skipped = new Set(skippedFolders.map((path) => path.normalize()));
  return {
    signature: JSON.stringify([exclude, skippedFolders, minBytes, maxBytes]),
    excludes(folder, { name, kind, size }) {
      if (name === OWN_FOLDER || name.endsWith(PART_SUFFIX)) return true;
      if (kind === 'file' && (size < (minBytes ?? 0) || size > (maxBytes ?? Infinity))) return true;
      if (exclude.length + skipped.size === 0) return false;
      const path = childPath(folder, name).normalize();
      return kind === 'folder' ? skipped.has(path) || matches(`${path}/`) : matches(path);
    },
  };
}
