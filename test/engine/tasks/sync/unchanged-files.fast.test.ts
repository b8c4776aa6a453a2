import { expect, test } from 'vitest';
import { runSteps } from '../../../../main/base/async/time-slice.ts';
import { matchNames } from '../../../../main/engine/tasks/sync/plan/names.ts';
import { withoutUnchangedFiles } from '../../../../main/engine/tasks/sync/plan/unchanged-files.ts';
import { packListing } from '../../../../main/engine/tasks/sync/scan/packed-listing.ts';
import { both, SIDES } from '../../../../shared/sync.ts';
import { seededBytes } from '../../../support/files.ts';

const NAMES = ['a', 'ab', 'a b', 'a"', 'a",1', 'a\\', 'a\n', 'é', 'z\udc80'];
const keyOf = (name: string) => name.normalize().toLowerCase();
const file = (name: string, size = 1) => ({ name, kind: 'file', size, mtimeMs: 1 });
const CHANGES = [
  () => [],
  (name) => [file(name, 2)],
  (name) => [file(name.toUpperCase())],
  (name) => [file(name), file(name.toUpperCase().normalize('NFD'))],
  (name) => [file(name), { ...file(name.toUpperCase()), kind: 'folder' }],
];

test('the planner skips the names that are unchanged on both sides, and sees all of the others', async () => {
  for (let seed = 0; seed < 300; seed++) {
    const dice = [...seededBytes(64, seed)];
    const known = NAMES.filter(() => dice.pop() % 8 > 0);
    const was = both(() => packListing(known.map((name) => file(name))).files);
    const listings = both(() =>
      packListing(NAMES.flatMap((name) => CHANGES[dice.pop() % 24]?.(name) ?? [file(name)])),
    );
    const expected = await runSteps(matchNames(listings, was, keyOf));
    const total = expected.size;
    for (const [key, found] of expected) {
      const isSame = (side) => JSON.stringify(found[side]) === JSON.stringify(found.was?.[side]);
      if (!found.twins && SIDES.every(isSame)) expected.delete(key);
    }

    const open = await runSteps(withoutUnchangedFiles(listings, was, keyOf));
    const names = await runSteps(matchNames(open.listings, open.was, keyOf));
    expect(names, `seed ${seed}`).toEqual(expected);
    expect(open.unchanged, `seed ${seed}`).toBe(total - expected.size);
  }
});
