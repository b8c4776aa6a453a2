import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openEngine } from '../../../main/engine/engine.ts';
import { TestEngine } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';
import { endless, startScripted } from '../../support/scripted-server.ts';

const silent = () => undefined;
const isRunning = ({ state }: { state: string }) => state === 'running';

test('a sync runs while downloads hold every slot, and downloads keep their limit', async () => {
  const queues = [{ name: 'default', maxTasks: 1 }];
  const sluice = await TestEngine.start({ maxTasks: 1, maxTasksPerHost: 1, queues });
  const { url } = await startScripted(silent);
  const [, second = 0] = await sluice.add([`${url}/a`, `${url}/b`]);
  const [left, right] = [tempFolder(), tempFolder()];
  mkdirSync(join(left, 'docs'));
  writeFileSync(join(left, 'docs', 'note'), 'text');
  const rules = {
    keepVersionsDays: null,
    exclude: [],
    skippedFolders: [],
    minBytes: null,
    maxBytes: null,
  };
  const setup = { left, right, mode: 'mirror' as const, compare: 'time' as const, ...rules };
  const { ids } = await sluice.call('sync.add', { setup, options: {} });
  expect(await sluice.ended(ids[0] as number)).toMatchObject({ state: 'done' });
  expect(readFileSync(join(right, 'docs', 'note'), 'utf8')).toBe('text');
  expect(await sluice.counts()).toMatchObject({ running: 1, waiting: 1 });
  expect((await sluice.task(second)).waitingFor?.type).toBe('queue-limit');
});

test('a task started by hand passes every limit, and a change of settings stops nobody', async () => {
  const sluice = await TestEngine.start({ maxTasks: 1, maxTasksPerHost: 1 });
  const server = await startScripted(silent);
  const [, , third = 0] = await sluice.add(['a', 'b', 'c'].map((name) => `${server.url}/${name}`));
  expect(await sluice.call('tasks.start', { ids: [third, third] })).toEqual({ changed: 1 });
  await expect.poll(() => server.open.size).toBe(2);
  await sluice.set({ theme: 'dark' });
  expect(await sluice.counts()).toMatchObject({ running: 2, waiting: 1 });
  expect(server.requests).toHaveLength(2);
  expect(await sluice.call('tasks.start', { ids: [third] })).toEqual({ changed: 0 });
});

test('it starts in a paused queue, and stops when the queue is paused again', async () => {
  const sluice = await TestEngine.start({ queuePaused: true });
  const { url } = await startScripted(silent);
  const id = await sluice.addOne(`${url}/a`, { paused: true });
  await sluice.call('tasks.start', { ids: [id] });
  await sluice.set({ theme: 'dark' });
  expect(await sluice.task(id)).toSatisfy(isRunning);
  await sluice.set({ queuePaused: false });
  await sluice.set({ queuePaused: true });
  await sluice.until(id, ({ waitingFor }) => waitingFor?.type === 'queue-paused');
});

test('its retries pass the limits too, but after a pause it waits its turn', async () => {
  const retry = { backoff: 'fixed', retries: 1, waitMs: 1 } as const;
  const sluice = await TestEngine.start({ maxTasks: 1, retry });
  let tries = 0;
  const { url } = await startScripted((request, response) => {
    if (request.url === '/b' && tries++ === 0) response.writeHead(500).end();
  });
  const [, id = 0] = await sluice.add([`${url}/a`, `${url}/b`]);
  await sluice.call('tasks.start', { ids: [id] });
  await expect.poll(() => tries).toBe(2);
  await sluice.control('pause', id);
  await sluice.control('resume', id);
  expect((await sluice.task(id)).waitingFor).toEqual({ type: 'slot' });
});

test("it does not wait for a back-off or a server's Retry-After", async () => {
  const sluice = await TestEngine.start({ retry: { backoff: 'fixed', retries: 1, waitMs: 1e6 } });
  const server = await startScripted((_, response) => {
    if (server.requests.length === 1) response.writeHead(429, { 'Retry-After': '600' });
    response.end('x');
  });
  const id = await sluice.addOne(`${server.url}/a`);
  await sluice.until(id, ({ waitingFor }) => waitingFor?.type === 'host-cooldown');
  await sluice.call('tasks.start', { ids: [id] });
  expect(await sluice.ended(id)).toMatchObject({ state: 'done' });
});

test('a task that no process will run says so, instead of waiting for a slot', async () => {
  const engine = await openEngine({ home: tempFolder(), runs: 'own' });
  const items = [{ url: `${(await startScripted(silent)).url}/a` }];
  const { ids } = await engine.call('downloads.add', { items, dir: tempFolder() });
  const { task } = await engine.call('tasks.details', { id: ids[0] as number });
  await engine.close();
  expect(task.waitingFor).toEqual({ type: 'not-running' });
});

test('a download from a server without ranges says that it cannot resume', async () => {
  const sluice = await TestEngine.start();
  const id = await sluice.addOne(`${(await startScripted(endless)).url}/a`, { speedLimit: 1e6 });
  await sluice.until(id, ({ bytes, canResume }) => bytes > 0 && !canResume);
  await sluice.control('pause', id);
  expect(await sluice.task(id)).toMatchObject({ state: 'paused', canResume: true });
});
