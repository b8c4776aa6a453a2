import { both, otherSide, SIDES, type Both, type Side } from '../../../../../shared/sync.ts';
import { eachInSteps, type Steps } from '../../../../base/async/time-slice.ts';
import type { Entry } from '../../../backends/location.ts';
import { linesOf, unpackEntry } from '../scan/packed-entries.ts';
import type { PackedFolder } from '../scan/packed-listing.ts';
import type { SideTraits, EntryPair } from './steps.ts';

export type KeyOf = (name: string) => string;

/** Names with one key are one file: in any Unicode form, and in any case where a side folds it. */
export function keyMaker(sides: Both<Pick<SideTraits, 'foldsCase'>>): KeyOf {
  return sides.left.foldsCase || sides.right.foldsCase
    ? (name) => name.normalize().toLowerCase()
    : (name) => name.normalize();
}

/** The entries of a folder that share one key. */
export interface NameGroup extends EntryPair {
  was: EntryPair | undefined;
  /** Further entries of a side, which the other side cannot tell from the first. */
  twins: { side: Side; entry: Entry }[] | undefined;
}

/** Pairs the entries of both sides with each other and with the baseline. */
export function* matchNames(
  listings: Both<Pick<PackedFolder, 'files' | 'rest'>>,
  baseline: Both<string> | undefined,
  keyOf: KeyOf,
): Steps<Map<string, NameGroup>> {
  const byKey = new Map<string, NameGroup>();
  const groupOf = ({ name }: Entry): NameGroup => {
    const key = keyOf(name);
    let found = byKey.get(key);
    if (!found) {
      found = { left: undefined, right: undefined, was: undefined, twins: undefined };
      byKey.set(key, found);
    }
    return found;
  };
  const add = (side: Side, entry: Entry): void => {
    const found = groupOf(entry);
    if (found[side]) (found.twins ??= []).push({ side, entry });
    else found[side] = entry;
  };
  for (const side of SIDES) {
    yield* eachInSteps(linesOf(listings[side].files), (line) => add(side, unpackEntry(line)));
    yield* eachInSteps(listings[side].rest, (entry) => add(side, entry));
    yield* eachInSteps(linesOf(baseline?.[side] ?? ''), (line) => {
      const entry = unpackEntry(line);
      (groupOf(entry).was ??= both(() => undefined))[side] = entry;
    });
  }
  return byKey;
}

/** Of twins, the one that is already being synced goes on being synced. */
export function preferKnownTwin(found: NameGroup): void {
  for (const twin of found.twins ?? []) {
    const { side, entry } = twin;
    const known = found.was?.[side] ?? found[otherSide(side)];
    if (entry.name === known?.name) [twin.entry, found[side]] = [found[side] as Entry, entry];
  }
}
