import { expect, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { endless, startScripted, type ScriptedServer } from '../../support/scripted-server.ts';

const links = ({ url }: ScriptedServer, count: number) =>
  Array.from({ length: count }, (_, index) => `${url}/${index}`);

test('100 tasks at a limit of 5 keep exactly 5 running', async () => {
  const sluice = await TestEngine.start({ maxTasks: 5 });
  let most = 0;
  const server = await startScripted(() => (most = Math.max(most, server.open.size)));
  await sluice.add(links(server, 100));
  for (let left = 100; left > 0; left--) {
    const running = Math.min(5, left);
    await expect.poll(() => server.requests.length, { interval: 2 }).toBe(100 - left + running);
    await expect
      .poll(() => sluice.counts(), { interval: 2 })
      .toMatchObject({ running, done: 100 - left });
    [...server.open].find((response) => !response.writableEnded)?.end('x');
  }
  await sluice.idle();
  expect(most).toBe(5);
  expect(await sluice.counts()).toMatchObject({ done: 100 });
});

test('2,000 endless tasks at a limit of 2 start 2', async () => {
  const sluice = await TestEngine.start({ maxTasks: 2 });
  const server = await startScripted(endless);
  const [first = 0, second = 0] = await sluice.add(links(server, 2000));
  for (const id of [first, second]) await sluice.until(id, ({ bytes }) => bytes > 0);
  expect(await sluice.counts()).toMatchObject({ running: 2, waiting: 1998 });
  expect(server.requests).toHaveLength(2);
});

test('a paused queue makes no request, also after a restart', async () => {
  const sluice = await TestEngine.start({ queuePaused: true });
  const server = await startScripted((_, response) => response.end('x'));
  const id = await sluice.addOne(`${server.url}/a`);
  await sluice.restart();
  expect(await sluice.task(id)).toMatchObject({
    state: 'waiting',
    waitingFor: { type: 'queue-paused' },
  });
  await sluice.set({ queuePaused: false });
  expect(await sluice.ended(id)).toMatchObject({ state: 'done' });
  expect(server.requests).toHaveLength(1);
});

test('a busy host does not hold up the others', async () => {
  const sluice = await TestEngine.start({ maxTasks: 5, maxTasksPerHost: 2 });
  const busy = await startScripted(endless);
  const free = await startScripted((_, response) => response.end('x'));
  const held = await sluice.add(links(busy, 50));
  await sluice.add(links(free, 20));
  await expect.poll(() => sluice.counts()).toMatchObject({ done: 20, running: 2, waiting: 48 });
  expect(await sluice.task(held[2] ?? 0)).toMatchObject({
    waitingFor: { type: 'host-limit', host: busy.host },
  });
});

test('the global, per-host and per-queue limits change while tasks run', async () => {
  const sluice = await TestEngine.start({ maxTasks: 2, queues: [{ name: 'night', maxTasks: 9 }] });
  const server = await startScripted(() => undefined);
  await sluice.add(links(server, 20), { queue: 'night' });
  const expectRunning = async (running: number) => {
    await expect.poll(() => server.open.size).toBe(running);
    await expect.poll(() => sluice.counts()).toMatchObject({ running, waiting: 20 - running });
  };
  await expectRunning(2);
  await sluice.set({ maxTasks: 12 });
  await expectRunning(9);
  await sluice.set({ maxTasksPerHost: 4 });
  await expectRunning(4);
  await sluice.set({ queues: [{ name: 'night', maxTasks: 3 }] });
  await expectRunning(3);
  await sluice.set({ maxTasks: 1 });
  await expectRunning(1);
  await sluice.set({ queuePaused: true });
  await expectRunning(0);
});

test('tasks start by priority, and then in the order that the user gave them', async () => {
  const sluice = await TestEngine.start({ maxTasks: 1, queuePaused: true });
  const server = await startScripted((_, response) => response.end('x'));
  const [a = 0, b = 0, , d = 0, e = 0, f = 0] = await sluice.add(
    [...'abcdef'].map((name) => `${server.url}/${name}`),
  );
  await sluice.call('tasks.update', { selection: { ids: [e] }, changes: { priority: 'high' } });
  await sluice.call('tasks.move', { selection: { ids: [f] }, to: 'top' });
  await sluice.call('tasks.move', { selection: { ids: [a] }, to: 'bottom' });
  await sluice.call('tasks.move', { selection: { ids: [d] }, to: { beforeId: b } });
  expect((await sluice.tasks()).map(({ name }) => name).join('')).toBe('fedbca');
  await sluice.set({ queuePaused: false });
  await sluice.idle();
  expect(server.requests.map(({ url }) => url?.slice(1)).join('')).toBe('fedbca');
});

test('moving tasks into one gap again and again keeps their order', async () => {
  const sluice = await TestEngine.start({ queuePaused: true });
  const ids = await sluice.add(links(await startScripted(endless), 62));
  const [first = 0, anchor = 0, ...rest] = ids;
  for (const id of rest)
    await sluice.call('tasks.move', { selection: { ids: [id] }, to: { beforeId: anchor } });
  expect((await sluice.tasks()).map(({ id }) => id)).toEqual([first, ...rest, anchor]);
});

test.each([{}, { group: { name: 'command', foreground: true } }])(
  'a long list with a bad link in it is stored in order, under the ids that are returned (%j)',
  async (request) => {
    const sluice = await TestEngine.start();
    const urls = Array.from(
      { length: 1077 },
      (_, index) => `http://host${index % 3}.invalid/${index}`,
    );
    const items = urls.toSpliced(520, 0, 'no link').map((url) => ({ url }));
    const { ids, rejected } = await sluice.call('downloads.add', {
      items,
      paused: true,
      ...request,
    });
    expect(rejected).toMatchObject([{ index: 520 }]);
    const stored = (await sluice.tasks()).map(({ id, source }) => [id, source]);
    expect(stored).toEqual(urls.map((url, index) => [ids[index], url]));
    expect(await sluice.counts()).toMatchObject({ paused: 1077 });
  },
);
