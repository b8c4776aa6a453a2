import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import koffi from 'koffi';
import { formatBytes } from '../../../shared/format.ts';
import { DEFAULT_SETUP } from '../../../shared/sync.ts';
import { benchEngine, until } from '../bench-engine.ts';
import { KIB, MIB, verifyOutput, writePayload } from '../payloads.ts';
import type { Gauge } from '../scenario.ts';

const MINUTES = Number(process.env.SOAK_MINUTES ?? 60);
const SAMPLES = 6;

const MALLINFO_FIELDS =
  'arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost';

/** What glibc's allocator has handed out, and what it holds although it was freed. */
function mallocFigures(): string {
  const fields = Object.fromEntries(MALLINFO_FIELDS.split(' ').map((name) => [name, 'size_t']));
  const info = koffi.load('libc.so.6').func('mallinfo2', koffi.struct(fields), [])();
  return `malloc ${formatBytes(info.uordblks + info.hblkhd)} used, ${formatBytes(info.fordblks)} free`;
}

/** Resident memory by owner, so that growth can be traced. */
function footprint(): string[] {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  const { heapUsed, heapTotal, external, rss } = process.memoryUsage();
  // A report would otherwise look up the name of each socket's peer.
  process.report.excludeNetwork = true;
  const { workers } = process.report.getReport() as {
    workers: { javascriptHeap: { totalCommittedMemory: number } }[];
  };
  const workerHeaps = workers.reduce(
    (sum, { javascriptHeap }) => sum + javascriptHeap.totalCommittedMemory,
    0,
  );
  const status = readFileSync('/proc/self/status', 'latin1');
  const mapped = Number(/^RssFile:\s+(\d+)/m.exec(status)?.[1]) * KIB;
  return [
    `resident ${formatBytes(rss)}`,
    `live heap ${formatBytes(heapUsed)} of ${formatBytes(heapTotal)}`,
    `workers' heaps ${formatBytes(workerHeaps)}`,
    mallocFigures(),
    `buffers ${formatBytes(external)}`,
    `mapped files ${formatBytes(mapped)}`,
    `${readdirSync('/proc/self/fd').length} handles`,
  ];
}

export const soakGauges: Gauge[] = [
  {
    name: 'soak-mixed',
    title: `${MINUTES} minutes of downloads, copies, syncs, failures, pauses and cancels`,
    async measure(stage) {
      const [tree, out] = [join(stage.dir, 'tree'), join(stage.dir, 'out')];
      mkdirSync(tree);
      const names = Array.from({ length: 40 }, (_, index) => `${index}.bin`);
      const hashes = names.map((name, index) =>
        writePayload(tree, name, index === 0 ? 8 * MIB : index * KIB),
      );
      const expected = new Map(
        names.flatMap((name, index) =>
          [name, `tree/${name}`].map((path) => [path, hashes[index] ?? ''] as const),
        ),
      );
      const mirror = join(stage.dir, 'mirror');
      const setup = { ...DEFAULT_SETUP, left: tree, right: mirror };
      const { url } = await stage.nginx({ server: 'access_log off;' });
      const engine = await benchEngine(stage, { maxTasks: 8, speedLimit: 8 * MIB });
      const control = (action: 'pause' | 'resume' | 'cancel' | 'retry' | 'remove') =>
        engine.call('tasks.control', { action, selection: {} });
      const items = [...names, 'missing'].map((name) => ({ url: `${url}/tree/${name}` }));

      const figures: [string, ...string[]][] = [];
      const startedAt = Date.now();
      for (let rounds = 1; figures.length < SAMPLES; rounds++) {
        await engine.call('downloads.add', { items, dir: out, group: { name: 'soak' } });
        await engine.call('copies.add', { sources: [tree], dir: out });
        await engine.call('sync.add', { setup, options: {} });
        for (const [stop, goOn] of [
          ['pause', 'resume'],
          ['cancel', 'retry'],
        ] as const) {
          await delay(200);
          await control(stop);
          await control(goOn);
        }
        await until(async () => {
          await delay(100);
          const { waiting, running } = (await engine.call('queue.summary', {})).counts;
          return waiting + running === 0;
        });
        await verifyOutput(out, expected);
        await verifyOutput(
          mirror,
          new Map(names.map((name, index) => [name, hashes[index] ?? ''])),
        );
        for (const name of names.slice(0, 20)) await rm(join(mirror, name));
        await control('remove');
        await rm(out, { recursive: true });
        const minutes = (Date.now() - startedAt) / 60_000;
        if (minutes < ((figures.length + 1) * MINUTES) / SAMPLES) continue;
        // Lets idle connections close, so that only what is stuck is counted.
        await delay(6000);
        figures.push([
          `${minutes.toFixed(0)} min, ${rounds * (items.length + 2)} tasks`,
          ...footprint(),
        ]);
      }
      return figures;
    },
  },
];
