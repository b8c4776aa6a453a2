import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { KIB, MIB, readTree, seededBytes, sha256 } from '../../support/files.ts';
import { endless, file, startScripted, type Script } from '../../support/scripted-server.ts';
import { serveFiles } from '../../support/served-files.ts';

const content = seededBytes(8 * MIB);
const headers = { etag: '"1"' };

test('a task shows its progress, speed, time left and the time of each phase', async () => {
  const sluice = await TestEngine.start({ queuePaused: true });
  const nginx = await serveFiles({ big: content });
  const checksum = { algorithm: 'sha256', hex: sha256(content) } as const;
  const id = await sluice.addOne({ url: `${nginx.url}/big`, checksum }, { speedLimit: MIB });
  await sluice.set({ queuePaused: false });
  const running = await sluice.until(id, ({ bytes }) => bytes > 200 * KIB);
  expect(running).toMatchObject({
    state: 'running',
    phase: 'transferring',
    totalBytes: content.length,
    error: null,
  });
  expect(running.secondsLeft).toBeCloseTo(
    (content.length - running.bytes) / running.bytesPerSecond,
  );

  await sluice.call('tasks.update', { selection: { ids: [id] }, changes: { speedLimit: 0 } });
  const done = await sluice.ended(id);
  expect(done).toMatchObject({ state: 'done', bytes: content.length, bytesPerSecond: 0 });
  for (const ms of Object.values(done.timingsMs)) expect(ms).toBeGreaterThan(0);
  expect(await sluice.call('history.list', { offset: 0, limit: 5 })).toMatchObject({
    entries: [{ name: 'big', state: 'done' }],
  });
});

test.each([
  ['pause', 'paused', ['big.sluice-part']],
  ['cancel', 'cancelled', []],
] as const)(
  '%s closes every socket without waiting for the server',
  async (action, state, left) => {
    // Nothing else could close them: the server hangs, and the timeout is a day away.
    const sluice = await TestEngine.start({ stallTimeoutMs: 86_400_000 });
    const server = await startScripted(file(content, { headers, hangAfter: 100 * KIB }));
    const id = await sluice.addOne(`${server.url}/big`);
    // All answers but the first start with 4 KiB of overlap.
    const expected = (800 - 7 * 4) * KIB;
    await sluice.until(id, ({ bytes, connections }) => connections === 8 && bytes >= expected);
    await sluice.control(action, id);
    await expect.poll(() => server.sockets.size).toBe(0);
    expect(await sluice.call('tasks.details', { id })).toMatchObject({
      task: { state, error: null },
      log: [],
    });
    expect(readdirSync(sluice.out)).toEqual(left);

    server.script = file(content, { headers });
    await sluice.control(action === 'pause' ? 'resume' : 'retry', id);
    await sluice.ended(id);
    expect(readTree(sluice.out)).toEqual({ big: sha256(content) });
  },
);

test('actions reach one task, a group or all, and removing keeps finished files', async () => {
  const sluice = await TestEngine.start({ maxTasks: 2 });
  const server = await startScripted((request, response) =>
    request.url === '/done' ? response.end('x') : endless(request, response),
  );
  const link = (name: string) => ({ url: `${server.url}/${name}` });
  await sluice.download(link('done'));
  const { groupId } = await sluice.call('downloads.add', {
    items: [...'abc'].map(link),
    group: { name: 'g' },
  });
  const alone = await sluice.addOne(link('d'));
  expect(await sluice.control('pause', { groupId: groupId ?? 0 })).toBe(3);
  await sluice.until(alone, ({ bytes }) => bytes > 0);
  expect(await sluice.control('pause')).toBe(1);
  expect(await sluice.control('resume', alone)).toBe(1);
  expect(await sluice.control('resume')).toBe(3);
  expect(await sluice.control('remove')).toBe(5);
  expect(await sluice.tasks()).toEqual([]);
  expect(await sluice.call('groups.list', {})).toEqual([]);
  expect(readTree(sluice.out)).toEqual({ done: 'x' });
});

const byName: Script = (request, response) => {
  if (request.url?.includes('bad')) response.writeHead(404).end();
  else if (request.url?.includes('endless')) endless(request, response);
  else response.end('x');
};

test.each([
  ['collect', ['done', 'failed', 'done', 'failed']],
  ['fail-fast', ['done', 'failed', 'cancelled', 'cancelled']],
] as const)('a group set to %s ends as chosen', async (failureMode, states) => {
  const sluice = await TestEngine.start({ maxTasks: 1 });
  const { url } = await startScripted(byName);
  await sluice.add(
    ['a', 'bad1', 'b', 'bad2'].map((name) => `${url}/${name}`),
    { group: { name: 'g', failureMode } },
  );
  await sluice.idle();
  const tasks = await sluice.tasks();
  expect(tasks.map(({ state }) => state)).toEqual(states);
  expect(tasks.map(({ error }) => error?.code)).toEqual(
    states.map((state) => (state === 'failed' ? 'not-found' : undefined)),
  );
});

test('cancelling a group cancels its members, and finished ones stay', async () => {
  const sluice = await TestEngine.start({ maxTasks: 1 });
  const { url } = await startScripted(byName);
  const [, running = 0] = await sluice.add(
    ['a', 'endless', 'b'].map((name) => `${url}/${name}`),
    { group: { name: 'g' } },
  );
  const outsider = await sluice.addOne(`${url}/c`);
  const { groupId } = await sluice.until(running, ({ bytes }) => bytes > 0);
  await sluice.control('cancel', { groupId: groupId ?? 0 });
  await sluice.ended(outsider);
  expect((await sluice.tasks()).map(({ state }) => state)).toEqual([
    'done',
    'cancelled',
    'cancelled',
    'done',
  ]);
  expect(readTree(sluice.out)).toEqual({ a: 'x', c: 'x' });
});

test('a quit saves progress, and the next start goes on from it', async () => {
  const sluice = await TestEngine.start();
  const server = await startScripted(file(content, { headers, hangAfter: MIB }));
  const id = await sluice.addOne(`${server.url}/big`, { connections: 1 });
  await sluice.until(id, ({ bytes }) => bytes === MIB);
  await sluice.engine.close();
  await expect(sluice.task(id)).rejects.toMatchObject({ code: 'engine-closed' });
  server.script = file(content, { headers });
  await sluice.restart();
  await sluice.ended(id);
  expect(server.requests.at(-1)?.headers.range).toBe(
    `bytes=${MIB - 4 * KIB}-${content.length - 1}`,
  );
  expect(readTree(sluice.out)).toEqual({ big: sha256(content) });
});
