import { otherSide, type PlanRow, type RowChoice } from '../../../../../shared/sync.ts';
import type { Override } from '../../../../../shared/sync-views.ts';
import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import { parentPath } from '../../../backends/paths.ts';
import { walkTree, type TreeNode } from './nodes.ts';

export function canOverride(leaf: TreeNode, override: Override): boolean {
  if (leaf.isFolder) return !leaf.losesFiles;
  return override === 'skip' || leaf.change?.reversible === true;
}

/** What happens if the side that was going to change wins instead. */
export function reversed(change: PlanRow): PlanRow {
  const { action, side } = change;
  const opposites: Partial<Record<PlanRow['action'], PlanRow['action']>> = {
    move: 'move',
    'make-folder': 'remove-folder',
    'remove-folder': 'make-folder',
  };
  return {
    ...change,
    action: opposites[action] ?? (change[side] ? 'copy' : 'delete'),
    side: otherSide(side),
    reason: 'chosen',
  };
}

/** The overrides as choices for the planner. Where it is safe, one choice stands for a folder. */
export function* choicesOf(root: TreeNode): Steps<[string, RowChoice][]> {
  const nodes: TreeNode[] = [];
  yield* walkTree(root.children, (node) => nodes.push(node) > 0);
  const common = new Map<TreeNode | null, Override | null>();
  const overrideOf = (node: TreeNode) => node.override ?? common.get(node) ?? null;
  yield* eachInSteps(nodes.toReversed(), (node) => {
    const own = overrideOf(node);
    common.set(
      node.parent,
      common.has(node.parent) && common.get(node.parent) !== own ? null : own,
    );
  });

  const choices: [string, RowChoice][] = [];
  const covered = new Set<TreeNode | null>();
  yield* eachInSteps(nodes, (node) => {
    const { change, path, parent, children, losesFiles } = node;
    const override = overrideOf(node);
    const choice = override === 'reverse' ? change?.side : override;
    const isCovered = covered.has(parent);
    if (isCovered && children.length > 0) covered.add(node);
    if (!choice || losesFiles) return;
    if (!isCovered) choices.push([path, choice]);
    // A move has two paths, and the choice holds for both.
    if (children.length === 0 && change?.from !== undefined) choices.push([change.from, choice]);
    // Deletions that the user asks for stay listed by file, so that `copyBack` cannot outrank them.
    if (children.length > 0 && (choice === 'skip' || change?.action === 'remove-folder'))
      covered.add(node);
  });
  return choices;
}

export function* applyChoices(root: TreeNode, given: [string, RowChoice][]): Steps {
  const choices = new Map<string, RowChoice>();
  yield* eachInSteps(given, ([path, choice]) => choices.set(path, choice));
  yield* walkTree(root.children, (node) => {
    if (node.children.length > 0) return true;
    let choice: RowChoice | undefined;
    for (let path = node.path; path && !choice; path = parentPath(path)) choice = choices.get(path);
    node.override = choice === 'skip' ? 'skip' : choice === node.change?.side ? 'reverse' : null;
    return false;
  });
}
