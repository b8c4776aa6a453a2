import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
// @ts-expect-error -- The package has no types.
import Aria2 from 'aria2';
import { expect, onTestFinished, test } from 'vitest';
import { CHECKOUT } from '../../scripts/checkout.ts';
import { Sandbox, type Running } from '../support/cli.ts';
import { RpcPeer, SECRET } from './rpc-peer.ts';

async function serveRpc(box: Sandbox, ...args: string[]): Promise<Running & { rpc: RpcPeer }> {
  const downloads = join(box.root, 'downloads');
  await box.run('settings', 'downloadDir', downloads);
  const serve = box.start(['serve', '--rpc-port', '0', ...args]);
  await expect.poll(() => serve.output.stderr).toContain('Running the queue');
  const port = /http:\/\/127\.0\.0\.1:(\d+)\/jsonrpc/.exec(serve.output.stderr)?.[1];
  return { ...serve, rpc: new RpcPeer(Number(port), downloads) };
}

test.each(['HTTP', 'WebSocket'])('the npm client downloads and shuts down over %s', async (way) => {
  const box = await Sandbox.create();
  // Bundling can break the WebSocket library, so this runs the built command.
  box.program = [process.execPath, join(CHECKOUT, 'dist/main/cli.cjs')];
  const serve = await serveRpc(box);
  const secret = /secret for this run is (\w{32,})/.exec(serve.output.stderr)?.[1];
  const client = new Aria2({ host: '127.0.0.1', port: serve.rpc.port, secret });
  const completed: unknown[] = [];
  client.on('onDownloadComplete', (events: unknown[]) => completed.push(...events));
  if (way === 'WebSocket') {
    await client.open();
    onTestFinished(() => client.socket.close());
  }

  const gid = await client.call('addUri', [box.serve('a.bin')], { dir: box.out });
  await expect
    .poll(() => client.multicall([['tellStatus', gid, ['status']], ['tellActive']]))
    .toEqual([[{ status: 'complete' }], [[]]]);
  const answers = await Promise.all(await client.batch([['getGlobalStat'], ['getFiles', gid]]));
  expect(answers).toMatchObject([{ numStopped: '1' }, [{ length: '20000' }]]);
  await expect(client.call('pause', gid)).rejects.toMatchObject({ code: 1 });
  await expect.poll(() => completed).toEqual(way === 'WebSocket' ? [{ gid }] : []);
  box.expectOnly('a.bin');

  expect(await client.call('shutdown')).toBe('OK');
  expect((await serve.ended).status).toBe(0);
});

test('allows the download folder, the current one and those named, and says how to add one', async () => {
  const box = await Sandbox.create();
  mkdirSync(join(box.root, 'extra'));
  const { rpc, output } = await serveRpc(
    box,
    '--rpc-secret',
    SECRET,
    '--rpc-allow-dir',
    '../extra',
  );
  const link = box.serve('a.bin');
  const folders = { downloads: undefined, 'out/new': 'new', extra: join(box.root, 'extra') };
  for (const [expected, dir] of Object.entries(folders)) {
    const status = await rpc.until(await rpc.call('addUri', [link], { dir }), 'complete');
    expect(status.dir).toBe(join(box.root, expected));
  }
  await expect(rpc.call('addUri', [link], { dir: box.root })).rejects.toThrow('--rpc-allow-dir');
  expect(output.stderr + (await box.run('settings')).stdout).not.toContain(SECRET);

  const second = await box.run('serve', '--rpc-port', String(rpc.port));
  expect(second.status).toBe(1);
  expect(second.stderr).toContain('another program is using it');
});

test('listens only on loopback unless it is given another address', async () => {
  const box = await Sandbox.create();
  const { rpc } = await serveRpc(box);
  // A socket on every address would keep this one from binding the same port.
  const other = box.start(['serve', '--rpc-port', String(rpc.port), '--rpc-listen', '127.0.0.2']);
  const url = `http://127.0.0.2:${rpc.port}/jsonrpc`;
  await expect.poll(() => other.output.stderr).toContain(url);
  expect(await (await fetch(`${url}?id=1&method=aria2.getVersion`)).text()).toContain(
    'Unauthorized',
  );
});

test('a download that was acknowledged survives kill -9 under the same GID', async () => {
  const box = await Sandbox.create();
  const first = await serveRpc(box, '--rpc-secret', SECRET);
  const gid = await first.rpc.call('addUri', [box.serveSlowly('a.bin')], { dir: '.' });
  await first.stop('SIGKILL');
  box.speedUp();
  await (await serveRpc(box, '--rpc-secret', SECRET)).rpc.until(gid, 'complete');
  box.expectOnly('a.bin');
});

test('serves a queue that another process owns, and goes on when that one ends', async () => {
  const box = await Sandbox.create();
  const owner = await box.startServe();
  const { rpc } = await serveRpc(box, '--rpc-secret', SECRET);
  const gid = await rpc.call('addUri', [box.serve('a.bin')], { dir: '.', pause: 'true' });
  await owner.stop('SIGINT');
  await rpc.call('unpause', gid);
  await rpc.until(gid, 'complete');
  box.expectOnly('a.bin');
});
