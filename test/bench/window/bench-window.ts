import { mkdir, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import type { Gauge } from '../scenario.ts';
import { median } from '../table.ts';
import { driveApp, type DrivenApp } from './driven-app.ts';
import * as measure from './measures.ts';
import { storeTasks, writeEmptyApp } from './stage.ts';

const STORED = 100_000;
const RUNNING = 16;
/** Until idle workers have ended and the garbage of the work before is collected. */
const SETTLE_MS = 40_000;
const IDLE_MS = 10_000;
const FIRST_ROW = '[aria-rowindex="1"]';
const SEARCH = '.search-field input';
const COUNT = '.screen-subtitle';

type Line = [what: string, measured: string, target: string];

const spread = (ms: number[]) =>
  `${median(ms).toFixed(0)} ms (${Math.min(...ms).toFixed(0)}–${Math.max(...ms).toFixed(0)})`;

export const windowGauge: Gauge = {
  name: 'window-busy',
  title: 'The window, with 100,000 tasks stored and 16 running',
  async measure({ dir, nginx }, rounds) {
    await writeFile(join(dir, 'large'), '');
    await truncate(join(dir, 'large'), 1024 ** 3);
    const { url } = await nginx({ server: 'limit_rate 128k;' });
    await mkdir(join(dir, 'home'));
    storeTasks(join(dir, 'home'), STORED);
    await withApp(dir, undefined, (app) => startDownloads(app, `${url}/large`, dir));
    const paints = await firstPaints(dir, rounds);
    const others = await withApp(dir, undefined, async (app) => {
      await measure.untilShown(app, FIRST_ROW);
      return [...(await whileUsed(app, rounds)), ...(await whileLeftAlone(app))];
    });
    return [['', 'median (range)', 'target'], ...paints, ...others];
  },
};

async function withApp<Result>(
  dir: string,
  folder: string | undefined,
  use: (app: DrivenApp) => Promise<Result>,
): Promise<Result> {
  const app = await driveApp(dir, folder);
  return use(app).finally(() => app.quit());
}

async function startDownloads(app: DrivenApp, url: string, dir: string): Promise<void> {
  await app.call('settings.update', { maxTasks: RUNNING, maxTasksPerHost: RUNNING });
  const items = Array.from({ length: RUNNING }, (_, index) => ({ url, name: `live-${index}.bin` }));
  await app.call('downloads.add', {
    items,
    dir: join(dir, 'out'),
    connections: 2,
    priority: 'high',
  });
  while ((await app.call('queue.summary', {})).bytes < (RUNNING * 1024 ** 2) / 4) await wait(100);
}

async function firstPaints(dir: string, rounds: number): Promise<Line[]> {
  const emptyApp = join(dir, 'empty');
  await writeEmptyApp(emptyApp);
  const paintEmpty = () => withApp(dir, emptyApp, (app) => measure.timeFirstPaint(app, 'button'));
  // Sluice has made its profile already.
  await paintEmpty();
  const empty: number[] = [];
  const sluice: number[] = [];
  for (let round = 0; round < rounds; round++) {
    empty.push(await paintEmpty());
    sluice.push(await withApp(dir, undefined, (app) => measure.timeFirstPaint(app, FIRST_ROW)));
  }
  return [
    ['First paint of an empty Electron app', spread(empty), ''],
    ['First paint with rows', spread(sluice), ''],
    ['The one over the other', `${(median(sluice) / median(empty)).toFixed(2)}×`, '1.5×'],
  ];
}

async function whileUsed(app: DrivenApp, rounds: number): Promise<Line[]> {
  const times = {
    pause: [] as number[],
    paused: [] as number[],
    search: [] as number[],
    history: [] as number[],
  };
  const time = (gesture: Parameters<typeof measure.timeGesture>[1]) =>
    wait(300).then(() => measure.timeGesture(app, gesture));
  const firstButton = `${FIRST_ROW} .task-buttons button`;
  const delay = await measure.loopDelayDuring(app, async () => {
    await wait(2000);
    for (let round = 0; round < rounds; round++) {
      for (const [list, text] of [
        [times.pause, 'Pausing|Paused'],
        [times.paused, 'Paused'],
      ] as const) {
        list.push(await time({ on: firstButton, until: [FIRST_ROW, text] }));
        await measure.untilShown(app, `${FIRST_ROW}[data-state=paused]`);
        await time({ on: firstButton, until: [FIRST_ROW, 'left'] });
      }
      times.search.push(await time({ on: SEARCH, type: 'lecture', until: [COUNT, '^12.500 '] }));
      times.search.push(
        await time({ on: SEARCH, type: 'no such', until: ['main', 'Nothing found'] }),
      );
      await time({ on: SEARCH, type: '', until: [COUNT, '^100'] });
    }
    for (const sort of ['name', 'size', 'added'] as const) {
      await app.call('rows.list', { listing: { sort }, offset: STORED - 60, limit: 60 });
    }
    await time({ on: '[data-screen=history]', until: [COUNT, '^90'] });
    for (let round = 0; round < rounds; round++) {
      times.history.push(await time({ on: SEARCH, type: 'lecture', until: [COUNT, '^10'] }));
      await time({ on: SEARCH, type: '', until: [COUNT, '^90'] });
    }
    await time({ on: '.sidebar [data-screen=tasks]', until: [FIRST_ROW, 'live'] });
  });
  return [
    ['A click on pause is shown', spread(times.pause), '100 ms'],
    ['The task has stopped and saved its progress', spread(times.paused), ''],
    ['A search of the list is shown', spread(times.search), '100 ms'],
    ['A search of the history is shown', spread(times.history), '50 ms'],
    ['Event-loop delay meanwhile, 99th percentile', `${delay.p99.toFixed(1)} ms`, '30 ms'],
    ['The longest', `${delay.max.toFixed(1)} ms`, ''],
  ];
}

async function whileLeftAlone(app: DrivenApp): Promise<Line[]> {
  const changesShown = await measure.countPageChanges(app, 12);
  await measure.setHidden(app, true);
  const changesHidden = await measure.countPageChanges(app, 12);
  await measure.setHidden(app, false);
  await app.call('tasks.control', { action: 'pause', selection: { states: ['running'] } });
  await wait(SETTLE_MS);
  const idle = await measure.cpuPercent(app, IDLE_MS);
  return [
    ['Changes to the page in 3 s, shown', String(changesShown), ''],
    ['Changes to the page in 3 s, hidden', String(changesHidden), '0'],
    ['CPU when idle, all processes', `${idle.toFixed(2)}% of a core`, '1%'],
  ];
}
