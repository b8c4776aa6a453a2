import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readEndpoint } from '../../main/control/endpoint.ts';
import { outcomes, Sandbox, type Ended } from '../support/cli.ts';
import { byTier } from '../support/tier.ts';

// Each run takes seconds to start under Wine.
const KILLS = process.platform === 'win32' ? byTier({ usual: 8, extended: 50 }) : 50;
const SIZES = [0, 1, 4096, 30_000, 30_000, 200_000, 200_000, 1_000_000, 3_000_000];

/** Counted from events, so that moments fall in every phase on a fast machine and a slow one. */
const momentArbitrary = fc.oneof(
  { weight: 1, arbitrary: fc.record({ after: fc.constant('spawn'), ms: fc.nat(300) }) },
  { weight: 2, arbitrary: fc.record({ after: fc.constant('engine'), ms: fc.nat(20) }) },
  { weight: 3, arbitrary: fc.record({ after: fc.constant('engine'), ms: fc.nat(300) }) },
  { weight: 3, arbitrary: fc.record({ after: fc.constant('output'), ms: fc.nat(100) }) },
);

async function killAt(box: Sandbox, args: string[], moment: { after: string; ms: number }) {
  const previousOwner = readEndpoint(box.home)?.address;
  const run = box.start(args);
  if (moment.after === 'output') await Promise.race([once(run.child.stdout, 'data'), run.ended]);
  if (moment.after === 'engine') {
    const started = (): boolean =>
      run.child.exitCode !== null ||
      (readEndpoint(box.home)?.address ?? previousOwner) !== previousOwner;
    await expect.poll(started, { interval: 1 }).toBe(true);
  }
  await delay(moment.ms);
  return run.stop('SIGKILL');
}

test(`loses no task and spoils no file when killed at ${KILLS} seeded moments`, async () => {
  const moments = fc.sample(momentArbitrary, { seed: 9, numRuns: KILLS * 10, unbiased: true });
  let kills = 0;
  for (let round = 0; kills < KILLS; round++) {
    const box = await Sandbox.create();
    const names = SIZES.map((_, index) => `${index}.bin`);
    const links = names.map((name, index) => box.serve(name, SIZES[index]));
    const work =
      round % 3 === 2
        ? ['copy', ...names.map((name) => `../served/${name}`), '.']
        : ['get', ...links];
    const args = [...work, '-j3', '--json'];
    const acknowledged = new Map<string, number | null>();

    function check(result: Ended): boolean {
      const finished = box.files().filter((name) => !name.endsWith('.sluice-part'));
      expect(finished.filter((name) => !names.includes(name) || !box.isRight(name))).toEqual([]);
      for (const { id, source, state, path } of outcomes(result)) {
        expect({ id, state }).toEqual({ id: acknowledged.get(source) ?? id, state: 'done' });
        expect(finished.map((name) => join(box.out, name))).toContain(path);
        acknowledged.set(source, id);
      }
      return outcomes(result).length === names.length;
    }

    let complete = false;
    for (let tries = 0; tries < 10 && !complete; tries++) {
      const moment = moments.shift();
      if (!moment) throw new Error('Too few runs lasted until their kill.');
      const result = await killAt(box, [...args, '--limit', '12M'], moment);
      if (result.signal) kills++;
      complete = check(result);
    }
    if (!complete) {
      const last = await box.run(...args, '--limit', '12M');
      expect(last).toMatchObject({ status: 0 });
      expect(check(last)).toBe(true);
    }
    box.expectOnly(...names);
    const stored = await box.tasks();
    expect(stored.map(({ state }) => state)).toEqual(names.map(() => 'done'));
    expect(new Map(stored.map(({ source, id }) => [source, id]))).toEqual(acknowledged);
  }
}, 300_000);
