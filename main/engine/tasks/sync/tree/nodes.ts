import type { PlanRow } from '../../../../../shared/sync.ts';
import type { Override } from '../../../../../shared/sync-views.ts';
import { eachInSteps, sortInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import { lastName, parentPath } from '../../../backends/paths.ts';
import { rowOf } from '../plan/rows.ts';
import type { Step } from '../plan/steps.ts';
import { findRenamedFolders } from './renamed-folders.ts';

/** A node without children is a leaf: one change, to a file or to a folder with no rows inside. */
export interface TreeNode {
  name: string;
  path: string;
  parent: TreeNode | null;
  children: TreeNode[];
  isFolder: boolean;
  change: PlanRow | null;
  /** Files move out of this folder, so a choice for all of it would also affect rows elsewhere. */
  losesFiles: boolean;
  /** Only leaves have one. */
  override: Override | null;
}

/** Arranges the changes of a plan by folder, in natural order. Returns the root. */
export function* buildTree(steps: Step[]): Steps<TreeNode> {
  const changes: PlanRow[] = [];
  const sources = new Set<string>();
  yield* eachInSteps(steps, (step) => {
    const change = rowOf(step);
    changes.push(change);
    for (let up = parentPath(change.from ?? ''); up && !sources.has(up); up = parentPath(up))
      sources.add(up);
  });
  const renamed = yield* findRenamedFolders(changes);
  const oldNames = new Set(renamed.values());

  function add(path: string, parent: TreeNode | null, isFolder: boolean): TreeNode {
    const node: TreeNode = {
      ...{ name: lastName(path), path, parent, children: [], isFolder, change: null },
      ...{ losesFiles: isFolder && sources.has(path), override: null },
    };
    parent?.children.push(node);
    return node;
  }
  const root = add('', null, true);
  const folders = new Map([['', root]]);
  function folderAt(path: string): TreeNode {
    const node = folders.get(path) ?? add(path, folderAt(parentPath(path)), true);
    folders.set(path, node);
    return node;
  }

  yield* eachInSteps(changes, (change) => {
    const { action, path } = change;
    const from = renamed.get(path);
    if (action === 'make-folder')
      folderAt(path).change = from
        ? { ...change, action: 'move', reason: 'renamed', from }
        : change;
    else if (action !== 'remove-folder')
      add(path, folderAt(parentPath(path)), false).change = change;
    else if (!oldNames.has(path)) folderAt(path).change = change;
  });

  const { compare } = new Intl.Collator(undefined, { numeric: true });
  for (const folder of folders.values()) {
    folder.children = yield* sortInSteps(
      folder.children,
      (a, b) => Number(b.isFolder) - Number(a.isFolder) || compare(a.name, b.name),
    );
    yield;
  }
  return root;
}

/** Visits nodes in the order shown. `visit` returns whether to go on into the node. */
export function* walkTree(start: TreeNode[], visit: (node: TreeNode) => boolean): Steps {
  function* nodes(): Generator<TreeNode> {
    for (let node; (node = pending.pop());) yield node;
  }
  const pending = start.toReversed();
  yield* eachInSteps(nodes(), (node) => {
    if (!visit(node)) return;
    for (let index = node.children.length; index-- > 0;)
      pending.push(node.children[index] as TreeNode);
  });
}
