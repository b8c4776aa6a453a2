import { both, SIDES, type Both } from '../../../../../shared/sync.ts';
import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import { joinLines, linesOf, nameOfLine } from '../scan/packed-entries.ts';
import type { PackedFolder } from '../scan/packed-listing.ts';
import type { KeyOf } from './names.ts';

type Contents = Pick<PackedFolder, 'files' | 'rest'>;

/** The part of a folder that needs decisions. */
export interface OpenNames {
  listings: Both<Contents>;
  was: Both<string> | undefined;
  /** How many files of each side were left out. */
  unchanged: number;
}

/** Leaves out the files that are as the baseline has them on both sides, without parsing them. */
export function* withoutUnchangedFiles(
  listings: Both<PackedFolder>,
  was: Both<string>,
  keyOf: KeyOf,
): Steps<OpenNames> {
  const withFiles = (files: Both<string>) =>
    both((side) => ({ files: files[side], rest: listings[side].rest }));
  if (SIDES.every((side) => was[side] === listings[side].files))
    return {
      listings: withFiles(both(() => '')),
      was: undefined,
      unchanged: listings.left.fileCount,
    };

  const lines = both(() => ({ same: [] as string[], added: [] as string[], gone: [] as string[] }));
  const openKeys = new Set<string>();
  const keyOfLine = (line: string): string => keyOf(nameOfLine(line));
  for (const side of SIDES) {
    const { added, gone } = lines[side];
    yield* compareLines(was[side], listings[side].files, lines[side]);
    for (const changed of [added, gone])
      yield* eachInSteps(changed, (line) => openKeys.add(keyOfLine(line)));
    yield* eachInSteps(listings[side].rest, ({ name }) => openKeys.add(keyOf(name)));
  }
  const unchanged = both(() => 0);
  for (const side of SIDES) {
    const { same, added, gone } = lines[side];
    yield* eachInSteps(same, (line) => {
      if (!openKeys.has(keyOfLine(line))) return unchanged[side]++;
      gone.push(line);
      return added.push(line);
    });
  }
  if (unchanged.left !== unchanged.right) return { listings, was, unchanged: 0 };
  return {
    // Of two names with one key, the first in order is synced.
    listings: withFiles(both((side) => joinLines(lines[side].added))),
    was: both((side) => joinLines(lines[side].gone)),
    unchanged: unchanged.left,
  };
}

/** A merge of two sorted lists. */
function* compareLines(
  before: string,
  now: string,
  { same, added, gone }: Record<'same' | 'added' | 'gone', string[]>,
): Steps {
  const earlier = linesOf(before);
  let old = earlier.next();
  yield* eachInSteps(linesOf(now), (line) => {
    for (; !old.done && old.value !== line && old.value < line; old = earlier.next())
      gone.push(old.value);
    if (old.value !== line) return void added.push(line);
    same.push(line);
    old = earlier.next();
  });
  if (!old.done) gone.push(old.value);
  yield* eachInSteps(earlier, (line) => gone.push(line));
}
