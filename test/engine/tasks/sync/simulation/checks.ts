import { otherSide, SIDES, type Both, type SyncMode } from '../../../../../shared/sync.ts';
import { isWithin, type MemoryDisk, type Node, type Nodes } from './memory-disk.ts';

export type Check =
  | 'content is gone'
  | 'a file left its place'
  | 'undo is not exact'
  | 'no convergence'
  | 'a mode got wider'
  | 'one file held up another';

export class Violation extends Error {
  readonly check: Check;

  constructor(check: Check, detail: string) {
    super(`${check}: ${detail}`);
    this.check = check;
  }
}

export type Snapshot = Both<Nodes>;

function filesIn(nodes: Nodes): [string, Node][] {
  return [...nodes].filter(([path, { kind }]) => kind === 'file' && !isWithin(path, '.sluice'));
}

function contentsIn(nodes: Nodes): Set<string> {
  const versions = [...nodes].filter(
    ([path, { kind }]) => kind === 'file' && isWithin(path, '.sluice/versions'),
  );
  return new Set([...filesIn(nodes), ...versions].map(([, { content }]) => content));
}

/** Whatever a side held is still there, in its place or in versions. */
export function checkNothingGone(
  before: Snapshot,
  after: Snapshot,
  isExcused: (side, content) => boolean,
): void {
  for (const side of SIDES) {
    const held = contentsIn(after[side]);
    for (const content of contentsIn(before[side]))
      if (!held.has(content) && !isExcused(side, content))
        throw new Violation('content is gone', `${content} on the ${side}`);
  }
}

/** A file disappears from view only because the user removed or replaced it. */
export function checkFilesStayed(
  mode: SyncMode,
  before: Snapshot,
  after: Snapshot,
  removed: Set<string>,
  isExcused: (side, content) => boolean,
): void {
  for (const side of SIDES) {
    const visible = new Set(filesIn(after[side]).map(([, { content }]) => content));
    for (const [path, { content }] of filesIn(before[side])) {
      if (visible.has(content) || isExcused(side, content)) continue;
      const source = before.left.get(path);
      const isMeant = {
        'two-way': removed.has(`${path} ${content}`),
        mirror: side === 'right' && source?.content !== content,
        update: side === 'right' && source?.kind === 'file' && source.content !== content,
      }[mode];
      if (!isMeant)
        throw new Violation('a file left its place', `${path} (${content}) on the ${side}`);
    }
  }
}

/** A copy has its source's mode or, if the source has none, that of the file which it replaced. */
export function checkModes(disks: Both<MemoryDisk>, before: Snapshot, after: Snapshot): void {
  for (const side of SIDES.filter((each) => disks[each].hasModes)) {
    const known = [side, otherSide(side)]
      .filter((each) => disks[each].hasModes)
      .flatMap((each) => filesIn(before[each]));
    for (const [path, { content, mode }] of filesIn(after[side])) {
      const sources = known
        .filter(([, node]) => node.content === content)
        .map(([, node]) => node.mode);
      const replaced = before[side].get(path);
      const fallback = replaced?.kind === 'file' ? replaced.mode : 0o644;
      const allowed = disks[otherSide(side)].hasModes ? sources : [...sources, fallback];
      if (allowed.every((each) => (mode & ~each) !== 0))
        throw new Violation('a mode got wider', `${path} on the ${side}`);
    }
  }
}

/** One line for each visible entry, in sorted order. */
export function treeOf(
  nodes: Nodes,
  describe: (node: Node) => string = ({ content }) => content,
): string[] {
  const visible = [...nodes].filter(([path]) => !isWithin(path, '.sluice'));
  return visible.map(([path, node]) => `${path} ${node.kind} ${describe(node)}`).sort();
}

export function checkSameTree(check: Check, expected: string[], actual: string[]): void {
  const missing = expected.filter((line) => !actual.includes(line));
  const extra = actual.filter((line) => !expected.includes(line));
  if (missing.length + extra.length > 0)
    throw new Violation(check, `missing [${missing.join('; ')}], extra [${extra.join('; ')}]`);
}

/** Contents, modes and times, of folders too. */
export function checkExact(disks: Both<MemoryDisk>, expected: Snapshot): void {
  for (const side of SIDES) {
    const { nodes, hasModes } = disks[side];
    const describe = ({ content, mode, mtimeMs }: Node) =>
      `${content} ${hasModes ? mode.toString(8) : ''} ${mtimeMs}`;
    // A first run adds `.sluice/` for good, which moves the time of the root.
    const skipped = expected[side].has('.sluice') ? 0 : 1;
    checkSameTree(
      'undo is not exact',
      treeOf(expected[side], describe).slice(skipped),
      treeOf(nodes, describe).slice(skipped),
    );
  }
}
