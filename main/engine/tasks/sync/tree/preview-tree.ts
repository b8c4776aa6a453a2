import type { RowChoice } from '../../../../../shared/sync.ts';
import {
  OVERRIDES,
  type Override,
  type TreePage,
  type TreeRow,
  type TreeView,
} from '../../../../../shared/sync-views.ts';
import { ignore } from '../../../../base/async/abort.ts';
import { eachInSteps, runSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { Step } from '../plan/steps.ts';
import { buildTree, walkTree, type TreeNode } from './nodes.ts';
import { applyChoices, canOverride, choicesOf, reversed } from './overrides.ts';
import { findMatches, type Matches } from './summaries.ts';

/** Folders start collapsed when there are more changes than this. */
const MAX_EXPANDED = 200;

interface Layout {
  matches: Matches;
  rows: TreeNode[];
  /** The row index of each expanded folder. */
  expanded: Map<TreeNode | null, number>;
}

/** A plan as a tree that a client pages through, and the user's overrides of its changes. */
export class PreviewTree {
  readonly #steps: Step[];
  readonly #signal: AbortSignal;
  #root: TreeNode | undefined;
  #matches: { key: string; value: Matches } | undefined;
  #layout: { key: string; value: Layout } | undefined;
  #last: Promise<unknown> = Promise.resolve();

  constructor(steps: Step[], signal: AbortSignal) {
    this.#steps = steps;
    this.#signal = signal;
  }

  page(view: TreeView, offset: number, limit: number): Promise<TreePage> {
    return this.#inOrder(async (root) => {
      const layout = await this.#layOut(root, view);
      const { counts, overridden } = layout.matches;
      const rows = layout.rows.slice(offset, offset + limit).map((node) => rowOf(node, layout));
      return { total: layout.rows.length, rows, counts, overridden };
    });
  }

  toggle(view: TreeView, ranges: [number, number][], override: Override) {
    return this.#inOrder(async (root) => {
      await this.#run(toggleRows(await this.#layOut(root, view), ranges, override));
      this.#matches = this.#layout = undefined;
      return this.#run(choicesOf(root));
    });
  }

  setChoices(choices: [string, RowChoice][]): Promise<void> {
    return this.#inOrder((root) => {
      this.#matches = this.#layout = undefined;
      return this.#run(applyChoices(root, choices));
    });
  }

  async #layOut(root: TreeNode, view: TreeView): Promise<Layout> {
    const [matchKey, key] = [JSON.stringify([view.search, view.filters]), JSON.stringify(view)];
    if (this.#matches?.key !== matchKey)
      this.#matches = { key: matchKey, value: await this.#run(findMatches(root, view)) };
    if (this.#layout?.key !== key)
      this.#layout = { key, value: await this.#run(layOut(root, view, this.#matches.value)) };
    return this.#layout.value;
  }

  /** Work is done in time slices, so without this one call would see another's half-done work. */
  #inOrder<Result>(work: (root: TreeNode) => Promise<Result>): Promise<Result> {
    const result = this.#last.then(async () =>
      work((this.#root ??= await this.#run(buildTree(this.#steps)))),
    );
    this.#last = result.catch(ignore);
    return result;
  }

  #run<Result>(steps: Steps<Result>): Promise<Result> {
    return runSteps(steps, this.#signal);
  }
}

function* layOut(root: TreeNode, view: TreeView, matches: Matches): Steps<Layout> {
  const layout: Layout = { matches, rows: [], expanded: new Map() };
  const byUser = new Map(view.expanded);
  const isSearch = view.search.trim() !== '';
  const isShort = matches.leaves.size <= MAX_EXPANDED;
  yield* walkTree(root.children, (node) => {
    if (matches.leaves.has(node)) layout.rows.push(node);
    if (!matches.folders.has(node)) return false;
    const byDefault = isSearch || (isShort && node.change?.action !== 'move');
    const isExpanded = byUser.get(node.path) ?? view.expandAll ?? byDefault;
    if (isExpanded) layout.expanded.set(node, layout.rows.length);
    layout.rows.push(node);
    return isExpanded;
  });
  return layout;
}

/** Gives the override to all, or takes it away if all have it. */
function* toggleRows({ rows, matches }: Layout, ranges: [number, number][], override: Override) {
  const seen = new Set<TreeNode>();
  const leaves: TreeNode[] = [];
  for (const [first, last] of ranges) {
    yield* walkTree(rows.slice(first, last + 1), (node) => {
      if (seen.has(node)) return false;
      seen.add(node);
      if (matches.leaves.has(node) && canOverride(node, override)) leaves.push(node);
      return matches.folders.has(node);
    });
  }
  const next = leaves.every((leaf) => leaf.override === override) ? null : override;
  yield* eachInSteps(leaves, (leaf) => (leaf.override = next));
}

function rowOf(node: TreeNode, { matches, expanded }: Layout): TreeRow {
  const { name, path, change } = node;
  const summary = matches.folders.get(node);
  const can = (each: Override) => (summary ? summary.can[each] > 0 : canOverride(node, each));
  const override = summary
    ? (OVERRIDES.find((each) => can(each) && summary.has[each] === summary.can[each]) ?? null)
    : node.override;
  return {
    ...{ name, path, override, depth: path.split('/').length - 1 },
    change: change && override === 'reverse' ? reversed(change) : change,
    can: { skip: can('skip'), reverse: can('reverse') },
    folder: summary
      ? {
          isExpanded: expanded.has(node),
          totals: summary.totals,
          skipped: summary.has.skip,
          hasOverrides: matches.withOverrides.has(node),
        }
      : null,
    parent: expanded.get(node.parent) ?? -1,
  };
}
