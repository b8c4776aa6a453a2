import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sha256 } from '../support/files.ts';
import {
  CONTENT,
  metalinkOf,
  serveContent,
  startRealAria2,
  startSluice,
  TOKEN,
  type RpcPeer,
  type Status,
} from './rpc-peer.ts';

/** What depends on the moment, or is prose. Only its type is compared. */
const UNSTEADY = new Set(['downloadSpeed', 'errorMessage', 'sessionId', 'enabledFeatures']);
const gid = (digit: number | string): string => String(digit).repeat(16);

function comparable(value: unknown, { dir }: RpcPeer): unknown {
  return JSON.parse(JSON.stringify(value), (key, inner) => {
    if (UNSTEADY.has(key)) return typeof inner;
    // aria2 repeats a link for each connection that it may open.
    if (key === 'uris') return [...new Set(inner.map(({ uri }: { uri: string }) => uri))];
    return typeof inner === 'string' ? inner.replace(dir, 'DIR') : inner;
  });
}

/** Sends the same calls to real aria2 and to Sluice. */
async function startBoth(directives = '') {
  const [aria2, { rpc: sluice }, nginx] = await Promise.all([
    startRealAria2(),
    startSluice(),
    serveContent(directives),
  ]);
  async function alike<Value>(ask: (peer: RpcPeer) => Promise<Value>, label = ''): Promise<Value> {
    const [theirs, ours] = await Promise.all([ask(aria2), ask(sluice)]);
    expect.soft(comparable(ours, sluice), label).toEqual(comparable(theirs, aria2));
    return ours;
  }
  const same = (method: string, ...params: unknown[]) =>
    alike((peer) => peer.send(method, ...params), `${method} ${JSON.stringify(params)}`);
  const reach = (id: string, status: string) =>
    Promise.all([aria2.until(id, status), sluice.until(id, status)]);
  return { aria2, sluice, url: nginx.url, alike, same, reach };
}

test('answers malformed, unauthorised and combined requests as aria2 does', async () => {
  const { alike } = await startBoth();
  const version = { id: 'v', method: 'aria2.getVersion', params: [TOKEN] };
  const nested = { methodName: 'aria2.getSessionInfo', params: [TOKEN] };
  const messages = [
    ...['{', '1', [], {}, [1, { id: 2 }], { id: 1 }, { method: 'aria2.getVersion' }],
    version,
    { ...version, id: null },
    { ...version, params: {} },
    { ...version, params: [] },
    { ...version, params: ['token:wrong'] },
    { ...version, method: 'constructor' },
    [version, { ...version, id: 7, params: [] }],
    { id: 1, method: 'system.multicall' },
    { id: 1, method: 'system.multicall', params: [TOKEN, [nested]] },
    {
      id: 1,
      method: 'system.multicall',
      params: [[1, {}, { methodName: 'system.multicall' }, { ...nested, params: [] }, nested]],
    },
  ];
  for (const message of messages)
    await alike((peer) => peer.post(message), JSON.stringify(message));
  await alike(async (peer) => {
    const { body } = await peer.post({ id: 1, method: 'system.listMethods' });
    return (body.result as string[]).sort();
  });
  await alike(async (peer) => {
    const { body } = await peer.post({ id: 1, method: 'system.listNotifications' });
    return (body.result as string[]).filter((name) => !name.includes('Bt'));
  });
});

test('answers GET, JSONP and preflights as aria2 does', async () => {
  const { alike } = await startBoth();
  const encode = (value: unknown) => encodeURIComponent(btoa(JSON.stringify(value)));
  const single = `?method=aria2.tellActive&id=a&params=${encode([TOKEN])}`;
  const batch = `?params=${encode([{ id: 1, method: 'aria2.tellActive', params: [TOKEN] }])}`;
  for (const query of ['', single, batch, `${single}&jsoncallback=show`, '?method=x&id=1']) {
    await alike(async ({ url }) => {
      const response = await fetch(url + query);
      const type = response.headers.get('content-type')?.split(';')[0];
      return [response.status, type, await response.text()];
    }, query);
  }
  await alike(async ({ url }) => (await fetch(`${url}x`)).status);
  await alike(async ({ url }) => {
    const asked = { 'Access-Control-Request-Headers': 'content-type' };
    const { status, headers } = await fetch(url, {
      method: 'OPTIONS',
      headers: { Origin: 'null', 'Access-Control-Request-Method': 'POST', ...asked },
    });
    const allowed = ['origin', 'methods', 'headers'];
    return [status, allowed.map((name) => headers.get(`access-control-allow-${name}`))];
  });
});

test('refuses wrong parameters in the words of aria2', async () => {
  const { same, url } = await startBoth();
  const byGid = 'tellStatus pause unpause remove getUris getFiles getPeers getServers getOption';
  for (const method of [...byGid.split(' '), 'removeDownloadResult']) await same(method, gid(1));
  for (const params of [[], [1], [''], ['xyz'], [`${gid(1)}1`]])
    await same('tellStatus', ...params);
  for (const params of [[], ['x'], [[]], [[url], 1], [[url], {}, -1]])
    await same('addUri', ...params);
  for (const params of [[0], [0, -1], ['0', 1], [0, 1, 'gid']])
    await same('tellWaiting', ...params);
  await same('addMetalink', btoa('no XML'));
  await same('changeGlobalOption');
});

test('describes a download in each state as aria2 does', async () => {
  const { same, alike, reach, url } = await startBoth('location /private { return 401; }');
  const checksum = `sha-256=${sha256(CONTENT)}`;
  const downloads: [string[], object, string][] = [
    [['a.bin', 'b.bin'], { pause: 'true' }, 'paused'],
    [['a.bin'], { pause: 'true', out: 'named' }, 'paused'],
    [['a.bin'], { out: 'whole.bin', checksum }, 'complete'],
    [['missing'], {}, 'error'],
    [['private'], {}, 'error'],
  ];
  for (const [index, [paths, options, status]] of downloads.entries()) {
    const id = gid(index + 1);
    await same(
      'addUri',
      paths.map((path) => `${url}/${path}`),
      { gid: id, ...options },
    );
    await reach(id, status);
    for (const method of ['tellStatus', 'getFiles', 'getUris', 'getPeers', 'getServers']) {
      await same(method, id);
    }
    await same('tellStatus', id.slice(0, 6), ['gid', 'status', 'nonsense']);
    await same('tellStatus', id, []);
  }
  await same('getGlobalStat');
  await alike(async ({ dir }) => sha256(readFileSync(join(dir, 'whole.bin'))));

  await same('addUri', [`${url}/b.bin`], { gid: gid(9), checksum: `md5=${'0'.repeat(32)}` });
  await reach(gid(9), 'error');
  await same('tellStatus', gid(9), ['errorCode']);
});

test('pauses, resumes, removes and purges as aria2 does, with the same notifications', async () => {
  const { aria2, sluice, same, alike, reach, url } = await startBoth();
  const sockets = await Promise.all([aria2.openSocket(), sluice.openSocket()]);
  await Promise.all(sockets.map(({ call }) => call('aria2.getVersion', [TOKEN])));
  const heard = async (count: number) => {
    for (const { received } of sockets) await expect.poll(() => received.length).toBe(count + 1);
  };
  const [slow, quick, missing] = [gid(1), gid(2), gid(3)];

  await same('addUri', [`${url}/slow/a.bin`], { gid: slow, split: '1' });
  await heard(1);
  await alike(async (peer) => {
    await expect
      .poll(() => peer.call('tellStatus', slow))
      .not.toMatchObject({ completedLength: '0' });
    const [{ completedLength, files, ...status }] = await peer.call<[Status]>('tellActive');
    return [status, files[0]?.path, await peer.call('getServers', slow)];
  });
  for (const method of ['getUris', 'unpause', 'removeDownloadResult']) await same(method, slow);
  await same('changePosition', slow, 0, 'POS_SET');
  await same('pause', slow);
  await heard(2);
  await same('pause', slow);
  await same('unpauseAll');
  await heard(3);
  await same('forcePauseAll');
  await heard(4);
  await same('unpause', slow);
  await heard(5);
  await same('addUri', [`${url}/missing`], { gid: missing });
  await heard(7);
  await same('addUri', [`${url}/b.bin`], { gid: quick });
  await heard(9);
  await same('remove', slow);
  await heard(10);
  await reach(slow, 'removed');
  expect(sockets[1]?.received.slice(1)).toEqual(sockets[0]?.received.slice(1));

  for (const method of ['pause', 'unpause', 'remove']) await same(method, quick);
  await same('changeOption', quick, {});
  await same('changeUri', quick, 1, [], []);
  await same('tellStopped', 0, 10, ['gid', 'status', 'errorCode']);
  await same('tellStopped', -1, 2, ['gid']);
  await same('removeDownloadResult', quick);
  await same('tellStatus', quick);
  await same('purgeDownloadResult');
  await same('tellStopped', 0, 10);
});

test('orders and pages the waiting list as aria2 does', async () => {
  const { same, url } = await startBoth();
  for (const [index, position] of [99, 99, 0, 1, 3, 5].entries()) {
    await same('addUri', [`${url}/a.bin`], { gid: gid(index + 1), pause: 'true' }, position);
  }
  for (const offset of [0, 2, 5, 6, 99, -1, -3, -6, -7]) {
    for (const num of [0, 2, 99]) await same('tellWaiting', offset, num, ['gid']);
  }
  for (const how of ['POS_SET', 'POS_CUR', 'POS_END', 'ELSEWHERE']) {
    for (const steps of [0, 1, -1, 3, -2, 99, -99]) {
      await same('changePosition', gid(2), steps, how);
      await same('tellWaiting', 0, 99, ['gid']);
    }
  }
});

test('changes links and options as aria2 does', async () => {
  const { same, alike, reach, url } = await startBoth();
  const id = gid('a');
  const pick = (names: string[], method: string, ...params: unknown[]) =>
    alike(async (peer) => {
      const options = await peer.call<Status>(method, ...params);
      return names.map((name) => options[name]);
    }, method);

  await same('changeGlobalOption', {
    'max-concurrent-downloads': '3',
    'max-overall-download-limit': '90M',
    'user-agent': 'Tester',
    'never-heard-of': 'x',
  });
  await pick(['max-concurrent-downloads', 'max-overall-download-limit', 'dir'], 'getGlobalOption');
  await same('addUri', [`${url}/gone`], { gid: id, pause: 'true', split: '2', 'max-tries': '4' });
  await same('changeUri', id, 1, ['unknown'], ['no link', `${url}/b.bin`]);
  await same('changeUri', id, 1, [`${url}/gone`], [`${url}/a.bin`], 0);
  await same('changeUri', id, 2, [], []);
  await same('changeUri', id, 0, [], []);
  await same('getUris', id);
  await alike((peer) =>
    peer.send('changeOption', id, { dir: join(peer.dir, 'moved'), out: 'new.bin', split: '3' }),
  );
  await same('changeOption', id, { 'max-download-limit': '80M', referer: url });
  const names = 'dir out split max-download-limit max-tries referer user-agent allow-overwrite';
  await pick(names.split(' '), 'getOption', id);
  await same('unpause', id);
  await reach(id, 'complete');
  await same('getFiles', id);
});

test("downloads a Metalink's chosen files as aria2 does", async () => {
  const { alike, url } = await startBoth();
  const inner = `<size>${CONTENT.length}</size><hash type="sha-256">${sha256(CONTENT)}</hash><url>${url}/a.bin</url>`;
  const metalink = metalinkOf({ 'one.bin': inner, 'two.bin': inner, 'in/three.bin': inner });
  const files = await alike(async (peer) => {
    const gids = await peer.call<string[]>('addMetalink', metalink, { 'select-file': '1,3' });
    return Promise.all(gids.map(async (id) => (await peer.until(id, 'complete')).files));
  });
  expect(files.flat().map(({ path }) => sha256(readFileSync(path)))).toEqual(
    Array(2).fill(sha256(CONTENT)),
  );
});
