import './in-memory.ts';
import { expect, test } from 'vitest';
import { byTier } from '../../../../support/tier.ts';
import { treeOf } from './checks.ts';
import { History } from './history.ts';

/** `SLUICE_SIMULATIONS=7-7` plays only the history with that seed. */
const range = (process.env.SLUICE_SIMULATIONS ?? byTier({ usual: '300', extended: '10000' }))
  .split('-')
  .map(Number);
const [FIRST, LAST] = (range.length === 1 ? [1, ...range] : range) as [number, number];
const PER_TEST = 250;
const starts = Array.from(
  { length: Math.ceil((LAST - FIRST + 1) / PER_TEST) },
  (_, index) => FIRST + index * PER_TEST,
);

test.for([
  [6978, 'the left side is restored while its run counter is raised'],
  [8184, 'the right side is restored while its run counter is raised'],
  [782, 'a failed copy must not be undone'],
  [8826, 'access is denied just after a copy got its name'],
] as const)('history %i holds, in which %s', async ([seed]) => {
  await expect(new History(seed).play()).resolves.toBeUndefined();
});

test.for(starts)(
  'histories with faults, from seed %i, lose nothing, undo exactly and converge',
  { timeout: 600_000 },
  async (start) => {
    const failures: string[] = [];
    for (let seed = start; seed < start + PER_TEST && seed <= LAST; seed++)
      await new History(seed)
        .play()
        .catch((error: Error) => failures.push(`Seed ${seed}: ${error.message}`));
    expect(failures).toEqual([]);
  },
);

test('an incremental run ends as a full run does', { timeout: 600_000 }, async () => {
  async function treesAfterEachRun(seed: number, isIncremental: boolean) {
    const history = new History(seed);
    const results: unknown[] = [];
    let foldersListed = 0;
    for (let round = 0; round < 4; round++) {
      history.edit();
      const changedPaths = history.user.changedPaths.splice(0);
      const run = await history.sync(isIncremental ? { changedPaths } : {});
      // A watch passes the files that failed on to its next run.
      const [last] = history.world.runs.list(undefined, 1);
      const failed = run.error
        ? history.world.runs.changes(last?.id ?? 0, 0, 1000).filter(({ error }) => error)
        : [];
      history.user.changedPaths.push(...failed.map(({ path }) => path));
      // A first run has no baseline, so it is never incremental.
      if (round > 0) foldersListed += run.foldersListed;
      results.push(
        run.error?.code,
        ...Object.values(history.world.disks).map(({ nodes }) => treeOf(nodes)),
      );
    }
    return { results, foldersListed };
  }
  let saved = 0;
  for (let seed = 1; seed <= byTier({ usual: 60, extended: 1000 }); seed++) {
    const [incremental, full] = [
      await treesAfterEachRun(seed, true),
      await treesAfterEachRun(seed, false),
    ];
    expect(incremental.results, `seed ${seed}`).toEqual(full.results);
    saved += full.foldersListed - incremental.foldersListed;
  }
  expect(saved).toBeGreaterThan(0);
});
