import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { RateLimiter, type Budget } from '../../../main/engine/core/rate-limiter.ts';
import { TestEngine } from '../../support/engine.ts';
import { KIB, MIB, seededBytes, tempFolder, writeTree } from '../../support/files.ts';
import { serveFiles } from '../../support/served-files.ts';

afterEach(() => void vi.useRealTimers());

/** What each greedy task gets in ten seconds of a simulated clock, as bytes a second. */
async function rates(tasks: { budgets: Budget[]; connections?: number }[]): Promise<number[]> {
  vi.useFakeTimers();
  const bandwidth = new RateLimiter();
  const abort = new AbortController();
  const totals = tasks.map(() => 0);
  const takers = tasks.flatMap(({ budgets, connections = 1 }, index) => {
    const account = bandwidth.open(budgets);
    return Array.from({ length: connections }, async () => {
      for (;;) {
        const granted = await account.take(64 * KIB, abort.signal);
        totals[index] = (totals[index] ?? 0) + granted;
      }
    });
  });
  await vi.advanceTimersByTimeAsync(10_000);
  abort.abort();
  await Promise.allSettled(takers);
  bandwidth.stop();
  return totals.map((bytes) => bytes / 10);
}

test('16 tasks share a budget equally, however many connections each has', async () => {
  const budget = { limit: 16 * MIB };
  const tasks = Array.from({ length: 16 }, (_, index) => ({
    budgets: [budget],
    connections: 1 + (index % 8),
  }));
  for (const rate of await rates(tasks)) expect(rate / MIB).toBeCloseTo(1, 2);
});

test("what a task's own limit leaves over goes to the others", async () => {
  const budget = { limit: 1000 };
  const shares = await rates([
    { budgets: [budget, { limit: 100 }] },
    { budgets: [budget] },
    { budgets: [budget] },
  ]);
  expect(shares.map(Math.round)).toEqual([100, 450, 450]);
});

test('real downloads and copies all move, and never pass one budget together', async () => {
  const limit = 8 * MIB;
  const content = seededBytes(4 * MIB);
  const sluice = await TestEngine.start({ maxTasks: 16, speedLimit: limit, queuePaused: true });
  const nginx = await serveFiles({ big: content });
  const names = [...'abcdefgh'];
  const sources = writeTree(tempFolder(), Object.fromEntries(names.map((name) => [name, content])));
  await sluice.add(names.map(() => `${nginx.url}/big`));
  await sluice.call('copies.add', {
    sources: names.map((name) => join(sources, name)),
    dir: sluice.out,
  });
  const startedAt = performance.now();
  await sluice.set({ queuePaused: false });
  const progress = async () => (await sluice.tasks()).map(({ bytes }) => bytes);
  const sum = (sizes: number[]) => sizes.reduce((a, b) => a + b);

  // How evenly they move depends on the machine, and is the benchmark's to measure.
  await expect.poll(async () => Math.min(...(await progress()))).toBeGreaterThan(MIB);
  expect(sum(await progress())).toBeLessThanOrEqual(
    (limit * (performance.now() - startedAt)) / 1000,
  );
});
