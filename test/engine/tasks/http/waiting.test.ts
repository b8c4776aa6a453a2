import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Sandbox } from '../../../support/cli.ts';
import { TestEngine } from '../../../support/engine.ts';
import { MIB, readTree, seededBytes, sha256 } from '../../../support/files.ts';
import { file, startScripted } from '../../../support/scripted-server.ts';

const retry = { backoff: 'fixed', retries: 1, waitMs: 0 } as const;

test.each([
  [429, { 'retry-after': '3600' }],
  [503, { date: 'Mon, 02 Jan 2023 00:00:00 GMT', 'retry-after': 'Mon, 02 Jan 2023 01:00:00 GMT' }],
])('after HTTP %i with %j, that host cools down and others go on', async (status, headers) => {
  const sluice = await TestEngine.start({ maxTasks: 1, retry });
  const busy = await startScripted((_, response) => response.writeHead(status, headers).end());
  const free = await startScripted((_, response) => response.end('x'));
  const ids = await sluice.add([`${busy.url}/a`, `${busy.url}/b`, `${free.url}/c`]);
  expect(await sluice.ended(ids[2] ?? 0)).toMatchObject({ state: 'done' });
  for (const id of ids.slice(0, 2)) {
    const until = expect.closeTo(Date.now() + 3_600_000, -5.5);
    expect(await sluice.task(id)).toMatchObject({
      waitingFor: { type: 'host-cooldown', host: busy.host, until },
    });
  }
  expect(busy.requests).toHaveLength(1);
});

test('the host is asked again once its time is up, and not before', async () => {
  const sluice = await TestEngine.start({ retry });
  const times: number[] = [];
  const { url } = await startScripted((_, response) =>
    times.push(Date.now()) === 1
      ? response.writeHead(429, { 'retry-after': '1' }).end()
      : response.end('x'),
  );
  expect(await sluice.download(`${url}/a`)).toMatchObject({ state: 'done' });
  expect((times[1] ?? 0) - (times[0] ?? 0)).toBeGreaterThanOrEqual(1000);
});

test('a connection that died while the machine slept costs no retry', async () => {
  const content = seededBytes(2 * MIB);
  const sluice = await TestEngine.start({ connections: 1, stallTimeoutMs: 3000 });
  const server = await startScripted(file(content, { hangAfter: MIB }));
  const id = await sluice.addOne(`${server.url}/a`);
  await sluice.until(id, ({ bytes }) => bytes === MIB);
  server.script = file(content);
  // Sleep moves the wall clock, but not the one that timers run on.
  const wallClock = Date.now.bind(Date);
  const spy = vi.spyOn(Date, 'now').mockImplementation(() => wallClock() + 3_600_000);
  onTestFinished(() => spy.mockRestore());
  await sluice.ended(id);
  expect(readTree(sluice.out)).toEqual({ a: sha256(content) });
});

/** A network of its own, whose one address can be taken away. */
async function privateNetwork() {
  const asOwner = process.getuid?.() === 0 ? [] : ['--map-root-user'];
  const holder = spawn('unshare', [...asOwner, '--net', 'sh', '-c', 'echo ready; exec cat']);
  onTestFinished(() => void holder.stdin.end());
  await once(holder.stdout, 'data');
  const asUser = asOwner.length > 0 ? ['--user', '--preserve-credentials'] : [];
  const enter = ['nsenter', `--target=${holder.pid}`, '--net', ...asUser];
  const ip = (words: string) =>
    execFileSync('nsenter', [...enter.slice(1), 'ip', ...words.split(' ')]);
  ip('link set lo up');
  const address = '192.0.2.1';
  return {
    enter,
    address,
    setPlugged: (plugged: boolean) => ip(`address ${plugged ? 'add' : 'del'} ${address}/32 dev lo`),
  };
}

test('when the network goes away the download waits, with no retries to use up', async () => {
  const network = await privateNetwork();
  network.setPlugged(true);
  const box = await Sandbox.create('', network);
  box.program = [...network.enter, ...box.program];
  const get = box.start(['get', box.serveSlowly('slow.bin'), '--retries', '0', '--timeout', '3']);
  await box.untilStarted('slow.bin');
  network.setPlugged(false);
  await expect.poll(() => get.output.stderr).toContain('network');
  box.speedUp();
  network.setPlugged(true);
  expect(await get.ended).toMatchObject({ status: 0 });
  box.expectOnly('slow.bin');
});
