import { otherSide, type PlanRow, type RowChoice } from '../../../shared/sync.ts';

export type Wish = 'skip' | 'reverse';

/** What the user has asked for in the preview, by the row's path. */
export type Choices = ReadonlyMap<string, { wish: Wish; row: PlanRow }>;

export const NO_CHOICES: Choices = new Map();

/** Skipping a folder skips all that is in it. */
export function isInSkippedFolder(choices: Choices, { path, from }: PlanRow): boolean {
  return [path, from ?? ''].some((whole) => {
    const names = whole.split('/').slice(0, -1);
    return names.some(
      (_, depth) => choices.get(names.slice(0, depth + 1).join('/'))?.wish === 'skip',
    );
  });
}

export function wishFor(choices: Choices, row: PlanRow): Wish | undefined {
  return isInSkippedFolder(choices, row) ? 'skip' : choices.get(row.path)?.wish;
}

export function canWish(choices: Choices, row: PlanRow, wish: Wish): boolean {
  return !isInSkippedFolder(choices, row) && (wish === 'skip' || row.reversible);
}

export function toggled(choices: Choices, row: PlanRow, wish: Wish): Choices {
  if (!canWish(choices, row, wish)) return choices;
  const next = new Map(choices);
  if (choices.get(row.path)?.wish === wish) next.delete(row.path);
  else next.set(row.path, { wish, row });
  return next;
}

/** The side that was going to change wins instead. */
export function reversed(row: PlanRow): PlanRow {
  const action = row.action === 'move' ? 'move' : row[row.side] ? 'copy' : 'delete';
  return { ...row, action, side: otherSide(row.side), reason: 'chosen' };
}

/** A move has two paths, and a choice about it holds for both. */
export function toRunChoices(choices: Choices): [string, RowChoice][] {
  return [...choices.values()].flatMap(({ wish, row }) =>
    [row.path, ...(row.from === undefined ? [] : [row.from])].map((path): [string, RowChoice] => [
      path,
      wish === 'skip' ? 'skip' : row.side,
    ]),
  );
}
