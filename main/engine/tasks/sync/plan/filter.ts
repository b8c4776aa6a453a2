import { isAbsolute, relative, sep } from 'node:path';
import { SIDES, type SyncFilter, type SyncSetup } from '../../../../../shared/sync.ts';
import { PART_SUFFIX } from '../../../../base/fs/file-names.ts';
import { isSystemFolder, SLUICE_FOLDER } from '../../../../base/fs/system-folders.ts';
import { childPath } from '../../../backends/paths.ts';
import type { Entry } from '../../../backends/location.ts';

export interface Filter {
  /** Equal for filters that leave out the same files. */
  signature: string;
  excludes(folder: string, entry: Pick<Entry, 'name' | 'kind' | 'size'>): boolean;
}

/** `ignore` remembers every path that it is asked about, so it is replaced now and then. */
const PATHS_PER_MATCHER = 20_000;

/** `unignored` means that a pattern with `!` asks for the path. */
type Matcher = (path: string) => { ignored: boolean; unignored: boolean };

async function patternMatcher(patterns: string[]): Promise<Matcher> {
  if (patterns.length === 0) return () => ({ ignored: false, unignored: false });
  const { default: ignore } = await import('ignore');
  const lines = patterns.map((pattern) => pattern.normalize());
  const create = () => ignore({ ignorecase: false, allowRelativePaths: true }).add(lines);
  let matcher = create();
  let asked = 0;
  return (path) => {
    if (++asked % PATHS_PER_MATCHER === 0) matcher = create();
    return matcher.test(path);
  };
}

/** Sluice's own data folder is left out: every run changes it. */
export function filterOf(setup: SyncSetup, home: string): Promise<Filter> {
  const homePaths = SIDES.filter((side) => isAbsolute(setup[side]))
    .map((side) => relative(setup[side], home).split(sep))
    .filter(([first]) => first !== '..');
  const skippedFolders = [...setup.skippedFolders, ...homePaths.map((names) => names.join('/'))];
  return createFilter({ ...setup, skippedFolders });
}

async function createFilter(rules: SyncFilter): Promise<Filter> {
  const { exclude, skippedFolders, minBytes, maxBytes } = rules;
  const match = await patternMatcher(exclude);
  const skipped = new Set(skippedFolders.map((path) => path.normalize()));
  return {
    signature: JSON.stringify([exclude, skippedFolders, minBytes, maxBytes]),
    excludes(folder, { name, kind, size }) {
      if (name === SLUICE_FOLDER || name.endsWith(PART_SUFFIX)) return true;
      if (kind === 'file' && (size < (minBytes ?? 0) || size > (maxBytes ?? Infinity))) return true;
      const isSystem = kind === 'folder' && isSystemFolder(name);
      if (exclude.length + skipped.size === 0) return isSystem;
      const path = childPath(folder, name).normalize();
      if (kind !== 'folder') return match(path).ignored;
      const { ignored, unignored } = match(`${path}/`);
      return ignored || skipped.has(path) || (isSystem && !unignored);
    },
  };
}
