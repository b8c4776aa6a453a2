import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import {
  KIB,
  readTree,
  seededBytes,
  seededRandom,
  sha256,
  tempFolder,
  writeTree,
} from '../../support/files.ts';
import { serveFiles } from '../../support/served-files.ts';
import { byTier } from '../../support/tier.ts';

const TASKS = byTier({ usual: 2000, extended: 10_000 });
const ACTIONS = ['pause', 'pause', 'resume', 'cancel', 'retry'] as const;

function resources() {
  const active = process.getActiveResourcesInfo();
  return {
    handles: readdirSync('/proc/self/fd').length,
    sockets: active.filter((name) => name.startsWith('TCP')).length,
    workers: active.filter((name) => /Worker|MessagePort/.test(name)).length,
    timers: active.filter((name) => name === 'Timeout').length,
    listeners: process.eventNames().reduce((sum, name) => sum + process.listenerCount(name), 0),
  };
}

test(
  'thousands of mixed tasks with random pauses and cancels leave nothing behind',
  { timeout: 600_000 },
  async () => {
    const random = seededRandom(1);
    const pick = <T>(items: readonly T[]) => items[Math.floor(random() * items.length)] as T;
    const contents = { s: seededBytes(KIB), m: seededBytes(30 * KIB), l: seededBytes(1200 * KIB) };
    const sizeOf = (index: number) => (index % 200 === 0 ? 'l' : index % 5 === 0 ? 'm' : 's');
    const nginx = await serveFiles(contents, { server: 'rewrite ^/(.)-.* /$1 break;' });
    const names = Array.from({ length: TASKS }, (_, index) => `${sizeOf(index)}-${index}`);
    const copied = new Set(names.filter(() => random() < 0.2));
    const sources = writeTree(
      tempFolder(),
      Object.fromEntries([...copied].map((name) => [name, contents[name[0] as 's']])),
    );
    const warnings: Error[] = [];
    const onWarning = (warning: Error) => warnings.push(warning);
    process.on('warning', onWarning);

    const sluice = await TestEngine.start({ maxTasks: 12, speedLimit: 2 ** 30 });
    await sluice.engine.close();
    const before = resources();
    await sluice.restart();
    for (let start = 0; start < TASKS; start += 50) {
      const batch = names.slice(start, start + 50);
      await sluice.add(
        batch.filter((name) => !copied.has(name)).map((name) => `${nginx.url}/${name}`),
      );
      await sluice.call('copies.add', {
        sources: batch.filter((name) => copied.has(name)).map((name) => join(sources, name)),
        dir: sluice.out,
      });
      do {
        const running = await sluice.tasks({ states: ['running'] });
        const ids = running.filter(() => random() < 0.3).map(({ id }) => id);
        await Promise.all([
          sluice.control(pick(ACTIONS), { ids }),
          sluice.control(pick(ACTIONS), { ids }),
        ]);
        await new Promise(setImmediate);
      } while ((await sluice.counts()).waiting > 25);
    }
    await sluice.control('resume');
    await sluice.idle();

    const counts = await sluice.counts();
    expect(counts).toMatchObject({ failed: 0, paused: 0 });
    expect(counts.done + counts.cancelled).toBe(TASKS);
    expect(counts.cancelled).toBeGreaterThan(TASKS / 200);
    const tree = readTree(sluice.out);
    const wrong = Object.entries(tree).filter(
      ([name, hash]) => !/^.-\d+$/.test(name) || hash !== sha256(contents[name[0] as 's']),
    );
    expect(wrong).toEqual([]);
    expect(Object.keys(tree)).toHaveLength(counts.done);

    // Every slot is free: a full window of new tasks starts at once.
    await sluice.add(
      Array.from({ length: 13 }, () => `${nginx.url}/l`),
      { speedLimit: 1 },
    );
    await expect.poll(() => sluice.counts()).toMatchObject({ running: 12, waiting: 1 });
    await sluice.control('cancel');
    await expect.poll(() => resources().sockets).toBe(before.sockets);

    await sluice.engine.close();
    // The test runner has a timer or two of its own at times.
    await expect
      .poll(resources)
      .toSatisfy((now: typeof before) =>
        Object.entries(now).every(
          ([name, count]) => count <= before[name as 'timers'] + Number(name === 'timers'),
        ),
      );
    process.off('warning', onWarning);
    expect(warnings).toEqual([]);
  },
);
