import { noTotals, otherSide, type PlanRow, type SyncTotals } from '../../../../../shared/sync.ts';
import {
  OVERRIDES,
  TREE_FILTERS,
  type Override,
  type TreeFilter,
  type TreePage,
  type TreeView,
} from '../../../../../shared/sync-views.ts';
import type { Steps } from '../../../../base/async/time-slice.ts';
import { walkTree, type TreeNode } from './nodes.ts';
import { canOverride, reversed } from './overrides.ts';

/** Of the leaves in a folder that match the search and the filters. */
export interface FolderSummary {
  totals: SyncTotals;
  /** How many can take each override, and how many have it. */
  can: Record<Override, number>;
  has: Record<Override, number>;
}

export interface Matches extends Pick<TreePage, 'counts' | 'overridden'> {
  leaves: Set<TreeNode>;
  /** Only folders with a match inside. */
  folders: Map<TreeNode, FolderSummary>;
  /** Folders with an override inside, whether or not it matches. */
  withOverrides: Set<TreeNode>;
}

function filterOf({ action, side }: PlanRow): TreeFilter {
  if (action === 'copy') return `copy-${side}`;
  if (action === 'remove-folder') return 'delete';
  return action === 'stamp' || action === 'make-folder' ? 'other' : action;
}

function bytesOf(change: PlanRow): number {
  const { action, side } = change;
  const incoming = change[otherSide(side)]?.size ?? 0;
  if (action === 'conflict') return incoming + (change[side]?.size ?? 0);
  return action === 'copy' ? incoming : 0;
}

const fold = (text: string): string => text.normalize().toLowerCase();

export function* findMatches(root: TreeNode, { search, filters }: TreeView): Steps<Matches> {
  const wanted = fold(search.trim());
  const counts = Object.fromEntries(TREE_FILTERS.map((each) => [each, 0])) as Matches['counts'];
  const matches: Matches = {
    counts,
    overridden: 0,
    leaves: new Set(),
    folders: new Map(),
    withOverrides: new Set(),
  };
  yield* walkTree(root.children, (node) => {
    const { change, override } = node;
    if (node.children.length > 0 || !change) return true;
    const filter = filterOf(change);
    counts[filter]++;
    if (override) matches.overridden++;
    for (let up = override && node.parent; up; up = up.parent) matches.withOverrides.add(up);
    if (filters.length > 0 && !filters.includes(filter)) return false;
    if (wanted && ![change.path, change.from ?? ''].some((path) => fold(path).includes(wanted)))
      return false;
    matches.leaves.add(node);
    const outcome = override === 'reverse' ? reversed(change) : change;
    for (let folder = node.parent; folder?.parent; folder = folder.parent) {
      let summary = matches.folders.get(folder);
      if (!summary) matches.folders.set(folder, (summary = emptySummary()));
      for (const each of OVERRIDES) if (canOverride(node, each)) summary.can[each]++;
      if (override) summary.has[override]++;
      if (override === 'skip') continue;
      // An empty folder inside a renamed one is not a file to move.
      if (!node.isFolder || outcome.action !== 'move') summary.totals[outcome.action]++;
      summary.totals.bytes += bytesOf(outcome);
    }
    return false;
  });
  return matches;
}

function emptySummary(): FolderSummary {
  return { totals: noTotals(), can: { skip: 0, reverse: 0 }, has: { skip: 0, reverse: 0 } };
}
