import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { benchEngine, millisecondsOf, until } from '../bench-engine.ts';
import { MIB, writePayload } from '../payloads.ts';
import type { Gauge } from '../scenario.ts';
import { median } from '../table.ts';

const all = { selection: {}, offset: 0, limit: 100 };
const openDescriptors = () => readdirSync('/proc/self/fd').length;

export const queueGauges: Gauge[] = [
  {
    name: 'queue-budget',
    title: '8 downloads and 8 copies under one budget of 16 MiB/s, for 10 s',
    async measure(stage) {
      const names = Array.from({ length: 8 }, (_, index) => `${index}.bin`);
      for (const name of names) writePayload(stage.dir, name, 16 * MIB);
      const { url } = await stage.nginx();
      const engine = await benchEngine(stage, { maxTasks: 16, speedLimit: 16 * MIB });
      await engine.call('downloads.add', {
        items: names.map((name) => ({ url: `${url}/${name}` })),
      });
      await engine.call('copies.add', {
        sources: names.map((name) => join(stage.dir, name)),
        dir: join(stage.dir, 'copies'),
      });
      const progress = async () =>
        (await engine.call('tasks.list', all)).tasks.map(({ bytes }) => bytes);
      await delay(1000);
      const before = await progress();
      const seconds = (await millisecondsOf(() => delay(10_000))) / 1000;
      const rates = (await progress()).map(
        (bytes, index) => (bytes - (before[index] ?? 0)) / seconds / MIB,
      );
      const percent = (share: number) => `${(share * 100).toFixed(1)}%`;
      return [
        ['together, of the budget', percent(rates.reduce((a, b) => a + b) / 16)],
        [
          'each, of an equal share',
          `${percent(Math.min(...rates))} to ${percent(Math.max(...rates))}`,
        ],
      ];
    },
  },
  {
    name: 'queue-stop',
    title: 'From pause or cancel until 8 sockets and the file are closed, 20 times each',
    async measure(stage) {
      writePayload(stage.dir, 'a.bin', 256 * MIB);
      const { url } = await stage.nginx({ server: 'limit_rate 4m;' });
      const engine = await benchEngine(stage, {});
      const figures: [string, string][] = [];
      for (const action of ['pause', 'cancel'] as const) {
        const times: number[] = [];
        for (let round = 0; round < 20; round++) {
          const { ids } = await engine.call('downloads.add', { items: [{ url: `${url}/a.bin` }] });
          await until(
            async () => ((await engine.call('tasks.list', all)).tasks[0]?.bytes ?? 0) >= 16 * MIB,
          );
          const open = openDescriptors();
          const stop = () =>
            Promise.all([
              engine.call('tasks.control', { action, selection: { ids } }),
              until(() => openDescriptors() <= open - 9),
            ]);
          times.push(await millisecondsOf(stop));
          await engine.call('tasks.control', { action: 'remove', selection: { ids } });
        }
        figures.push([
          action,
          `${median(times).toFixed(0)} ms, at most ${Math.max(...times).toFixed(0)} ms`,
        ]);
      }
      return figures;
    },
  },
];
