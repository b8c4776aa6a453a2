import { once } from 'node:events';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectEngine } from '../../main/control/connect-engine.ts';
import { readEndpoint } from '../../main/control/endpoint.ts';
import { encode } from '../../main/control/wire.ts';
import { Sandbox } from '../support/cli.ts';

async function open(box: Sandbox, runs: 'own' | 'everything' = 'own') {
  mkdirSync(box.home, { recursive: true });
  const engine = await connectEngine({ home: box.home, runs });
  onTestFinished(() => engine.close());
  return engine;
}

const addressOf = (box: Sandbox): string => readEndpoint(box.home)?.address ?? '';

test("gives a client the owner's answers and events, and validates its calls", async () => {
  const box = await Sandbox.create();
  const owner = await open(box);
  const client = await open(box);
  const onSettings = vi.fn();
  client.on('settings.changed', onSettings);

  await client.call('settings.update', { maxTasks: 7 });
  await expect(client.call('settings.update', { maxTasks: 0 })).rejects.toMatchObject({
    name: 'SluiceError',
    code: 'invalid-input',
  });
  expect(await owner.call('settings.get', {})).toMatchObject({ maxTasks: 7 });
  expect(onSettings.mock.calls).toMatchObject([[{ maxTasks: 7 }]]);
});

test('keeps the socket private, also when the data folder has a very long path', async () => {
  const box = await Sandbox.create();
  box.home = join(box.root, 'long'.repeat(50));
  const owner = await open(box);
  const folder = dirname(addressOf(box));
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  expect(statSync(join(box.home, 'owner.json')).mode & 0o777).toBe(0o600);
  expect(await box.run('settings', 'maxTasks', '7')).toMatchObject({ status: 0 });
  expect(await owner.call('settings.get', {})).toMatchObject({ maxTasks: 7 });
  await owner.close();
  expect(existsSync(folder)).toBe(false);
});

test('hangs up on a caller without the token', async () => {
  const box = await Sandbox.create();
  const owner = await open(box);
  const call = encode({ type: 'call', id: 1, name: 'settings.update', params: { maxTasks: 77 } });
  for (const opening of ['', encode({ type: 'hello', token: '0'.repeat(32) }), 'null\n']) {
    const socket = connect(addressOf(box)).resume();
    socket.write(opening + call);
    await once(socket, 'close');
    expect(socket.bytesRead).toBe(0);
  }
  expect(await owner.call('settings.get', {})).not.toMatchObject({ maxTasks: 77 });
});

test('makes each call exactly once while the owner leaves in good order', async () => {
  const box = await Sandbox.create();
  const owner = await open(box);
  const client = await open(box);
  const add = (index: number) =>
    client.call('downloads.add', { items: [{ url: `${box.nginx.url}/${index}` }], dir: box.out });
  const calls = Array.from({ length: 20 }, (_, index) => add(index));
  await calls[0];
  await Promise.all([...calls, add(20), owner.close(), add(21)]);
  expect(await client.call('queue.summary', {})).toMatchObject({ counts: { waiting: 22 } });
});

test('takes over from a killed owner with its listeners and every acknowledged task', async () => {
  const box = await Sandbox.create();
  const serve = await box.startServe();
  const client = await open(box);
  const [onReconnect, onChanged, onEnded] = [vi.fn(), vi.fn(), vi.fn()];
  client.onReconnect(onReconnect);
  client.onReconnect(() => client.on('tasks.changed', onChanged));
  client.on('tasks.ended', onEnded);
  const items = [{ url: box.serve('a.bin') }];
  const { ids } = await client.call('downloads.add', { items, dir: box.out, paused: true });

  serve.child.kill('SIGSTOP');
  const unanswered = client.call('settings.get', {}).catch((error: unknown) => error);
  await serve.stop('SIGKILL');
  expect(await unanswered).toMatchObject({ code: 'engine-closed', retryable: true });
  await expect.poll(() => onReconnect.mock.calls).toEqual([[null]]);
  await expect.poll(() => onChanged.mock.lastCall).toMatchObject([{ listChanged: true }]);

  await client.call('tasks.control', { action: 'resume', selection: { ids }, foreground: true });
  await expect.poll(() => onEnded.mock.lastCall).toMatchObject([[{ state: 'done' }]]);
  box.expectOnly('a.bin');
});

test("makes a command's engine run everything only while a server is connected", async () => {
  const box = await Sandbox.create();
  const owner = await open(box);
  const add = (name: string) =>
    owner.call('downloads.add', { items: [{ url: box.serve(name) }], dir: box.out });
  await add('during.bin');
  const serve = await box.startServe();
  await expect.poll(() => box.files()).toEqual(['during.bin']);
  await serve.stop('SIGKILL');
  // A whole command later, the owner has seen the server go; after another, it had its chance.
  await box.tasks();
  await add('after.bin');
  expect(await box.run('get', box.serve('own.bin'))).toMatchObject({ status: 0 });
  box.expectOnly('during.bin', 'own.bin');
});
