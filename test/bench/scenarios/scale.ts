import { createHash } from 'node:crypto';
import { createReadStream, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { benchEngine, millisecondsOf, until } from '../bench-engine.ts';
import { sluice } from '../contenders.ts';
import { GIB, KIB, MIB, writePayload } from '../payloads.ts';
import type { Gauge, Row, Stage } from '../scenario.ts';

const inEnglish = (count: number) => count.toLocaleString('en');

/** Any path gives the same small file. */
async function serveAnything(stage: Stage) {
  const sha256 = writePayload(stage.dir, 'one.bin', KIB);
  const { url } = await stage.nginx({ server: 'access_log off; rewrite ^ /one.bin break;' });
  const links = (count: number, first = 0) =>
    Array.from({ length: count }, (_, index) => `${url}/${first + index}.bin`);
  return { sha256, links };
}

const manyLinks = (count: number): Row => ({
  name: `scale-${count / 1000}k-links`,
  title: `${inEnglish(count)} links of 1 KiB, 10 at once`,
  maxRounds: 1,
  async prepare(stage) {
    const { sha256, links } = await serveAnything(stage);
    const list = join(stage.dir, 'links.txt');
    writeFileSync(list, links(count).join('\n'));
    const expected = new Map(Array.from({ length: count }, (_, index) => [`${index}.bin`, sha256]));
    return { expected, contenders: [sluice('get', '-j10', '-i', list)] };
  },
});

const sparseFile = (gibibytes: number): Row => ({
  name: `scale-${gibibytes}-gib`,
  title: `One file of ${gibibytes} GiB, sparse on the server`,
  maxRounds: 1,
  async prepare(stage) {
    writePayload(stage.dir, 'huge.bin', 64 * MIB);
    truncateSync(join(stage.dir, 'huge.bin'), gibibytes * GIB);
    const hash = createHash('sha256');
    await pipeline(createReadStream(join(stage.dir, 'huge.bin'), { highWaterMark: MIB }), hash);
    const { url } = await stage.nginx();
    return {
      expected: new Map([['huge.bin', hash.digest('hex')]]),
      contenders: [sluice('get', `${url}/huge.bin`)],
    };
  },
});

const waitingTasks: Gauge = {
  name: 'scale-waiting',
  title: 'Adding links, and the time for each task while others wait',
  async measure(stage) {
    const { links } = await serveAnything(stage);
    const engine = await benchEngine(stage, { queuePaused: true, maxTasks: 10 });
    const counts = async () => (await engine.call('queue.summary', {})).counts;
    let added = 0;
    const add = (count: number) =>
      engine.call('downloads.add', {
        items: links(count, (added += count)).map((url) => ({ url })),
      });
    const perTask = async () => {
      await add(3000);
      const { done } = await counts();
      const ms = await millisecondsOf(async () => {
        await engine.call('settings.update', { queuePaused: false });
        await until(async () => (await counts()).done >= done + 3000);
      });
      await engine.call('settings.update', { queuePaused: true });
      return `${(ms / 3).toFixed(0)} µs`;
    };
    await add(1000);
    // The first round warms the compiler up.
    await perTask();
    const few = await perTask();
    const addMs = await millisecondsOf(() => add(100_000));
    for (let round = 0; round < 9; round++) await add(100_000);
    return [
      ['adding 100,000', `${(addMs / 1000).toFixed(2)} s`],
      ['a task, with 1,000 waiting', few],
      ['a task, with 1,000,000 waiting', await perTask()],
    ];
  },
};

export const scaleRows = [
  manyLinks(10_000),
  manyLinks(100_000),
  sparseFile(1),
  sparseFile(10),
  waitingTasks,
];
