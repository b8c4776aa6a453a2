import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { EngineClient } from '../../shared/api/index.ts';
import { MIB } from '../support/files.ts';
import { CONTENT, serveContent, startSluice, type Status } from './rpc-peer.ts';

test('sends the headers and the login that the options give, also after one of them changes', async () => {
  const expected = `k=v|1|http://127.0.0.1/from|Second|Basic ${btoa('ann:p:w')}`;
  const { url } = await serveContent(`
    set $sent "$http_cookie|$http_x_all|$http_referer|$http_user_agent|$http_authorization";
    add_header WWW-Authenticate 'Basic realm="test"' always;
    if ($sent != "${expected}") { return 401; }`);
  const { rpc } = await startSluice();
  await rpc.call('changeGlobalOption', { header: 'X-All: 1' });
  const gid = await rpc.call('addUri', [`${url}/a.bin`], {
    pause: true,
    header: ['Cookie: k=v'],
    referer: 'http://127.0.0.1/from',
    'user-agent': 'First',
    'http-user': 'ann',
    'http-passwd': 'p:w',
  });
  await rpc.call('changeOption', gid, { 'user-agent': 'Second' });
  await rpc.call('unpause', gid);
  await rpc.until(gid, 'complete');
  // As a front end repeats a download.
  const again = await rpc.call('addUri', [`${url}/a.bin`], await rpc.call('getOption', gid));
  await rpc.until(again, 'complete');
});

test('goes through the proxy that the options name, with its login', async () => {
  const origin = await serveContent('return 403;');
  const proxy = await serveContent(`add_header Proxy-Authenticate 'Basic realm="test"' always;
    if ($http_proxy_authorization != "Basic ${btoa('ann:p@ss')}") { return 407; }`);
  const { rpc } = await startSluice();
  const gid = await rpc.call('addUri', [`${origin.url}/a.bin`], {
    'all-proxy': `127.0.0.1:${proxy.port}`,
    'all-proxy-user': 'ann',
    'all-proxy-passwd': 'p@ss',
  });
  await rpc.until(gid, 'complete');
  expect(origin.requests()).toEqual([]);
});

test('says what it does not support, and which option is wrong', async () => {
  const [{ rpc, engine }, { url }] = await Promise.all([startSluice(), serveContent()]);
  await expect(rpc.call('addTorrent', 'eA==')).rejects.toThrow('does not support BitTorrent');
  await expect(rpc.call('addUri', ['magnet:?xt=urn:btih:0'])).rejects.toThrow('BitTorrent');
  const wrong = {
    split: '0',
    pause: 'yes',
    gid: '12',
    checksum: 'md5=1',
    header: 'A: b\rC: d',
    referer: 'a\nb',
    'dry-run': 'true',
    'max-download-limit': 'fast',
    dir: ['a'],
  };
  for (const [name, value] of Object.entries(wrong)) {
    await expect(rpc.call('addUri', [url], { [name]: value })).rejects.toThrow(`'--${name}'. `);
  }
  expect(await engine.tasks()).toEqual([]);

  const gid = await rpc.call('addUri', [`${url}/a.bin`], {
    pause: 'true',
    'file-allocation': 'none',
  });
  await expect(rpc.call('changeOption', gid, { 'max-tries': '9' })).rejects.toThrow(
    'cannot change max-tries',
  );
  await expect(rpc.call('changeUri', gid, 1, [`${url}/a.bin`], [])).rejects.toThrow(
    'must keep one',
  );
});

test('keeps derived and chosen GIDs across a restart, and finds them by their beginning', async () => {
  const [{ rpc, engine, serve }, { url }] = await Promise.all([startSluice(), serveContent()]);
  const add = (options = {}) => rpc.call('addUri', [`${url}/a.bin`], { pause: 'true', ...options });
  const derived = await add();
  expect(derived).toMatch(/^[\da-f]{16}$/);
  const twins = await Promise.allSettled([1, 2].map(() => add({ gid: 'ABCDEF0000000001' })));
  expect(twins.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  await add({ gid: 'abcdef0000000002' });
  await expect(add({ gid: derived })).rejects.toThrow('not unique');

  await engine.restart();
  const later = await serve();
  const gids = [derived, 'abcdef0000000001', 'abcdef0000000002'];
  expect(await later.call('tellWaiting', 0, 9, ['gid'])).toEqual(gids.map((gid) => ({ gid })));
  for (const length of [4, 7, 12]) {
    expect(await later.call('tellStatus', derived.slice(0, length), ['gid'])).toEqual({
      gid: derived,
    });
  }
  await expect(later.call('tellStatus', 'abcdef')).rejects.toThrow('not unique');
  await expect(later.call('remove', derived.slice(0, 8).padEnd(16, '0'))).rejects.toThrow(
    'not found',
  );
});

test('shows the pieces that have arrived, and keeps them when a running download is changed', async () => {
  const [{ rpc, engine }, { url }] = await Promise.all([startSluice(), serveContent()]);
  const gid = await rpc.call('addUri', [`${url}/a.bin`], {
    split: 1,
    'max-download-limit': '400K',
  });
  await engine.until(1, ({ bytes }) => bytes >= MIB);
  await rpc.call('changeOption', gid, { 'max-download-limit': '1K' });
  const { bitfield, completedLength } = await rpc.call<Status>('tellStatus', gid);
  expect(bitfield).toBe(Number(completedLength) < 2 * MIB ? '80' : 'c0');

  await rpc.call('changeOption', gid, { dir: 'moved', out: 'b', 'max-download-limit': '0' });
  const { files } = await rpc.until(gid, 'complete');
  expect(files[0]?.path).toBe(`${rpc.dir}/moved/b`);
  expect(readFileSync(`${rpc.dir}/moved/b`).equals(CONTENT)).toBe(true);
});

test('reads only the tasks that a call asks for, however many wait', async () => {
  const [{ rpc, engine }, { url }] = await Promise.all([startSluice(), serveContent()]);
  const count = 20_000;
  await engine.add(
    Array.from({ length: count }, (_, index) => `${url}/${index}`),
    { paused: true },
  );
  let bytesRead = 0;
  const { call } = engine.engine as EngineClient;
  engine.engine.call = async (name, params) => {
    const result = await call(name, params);
    bytesRead += JSON.stringify(result ?? null).length;
    return result;
  };

  const [last] = await rpc.call<Status[]>('tellWaiting', -1, 2);
  expect(last?.files[0]?.uris[0]?.uri).toBe(`${url}/${count - 1}`);
  expect(await rpc.call('changePosition', last?.gid, -5000, 'POS_CUR')).toBe(count - 5001);
  expect(await rpc.call('tellWaiting', count - 5001, 1, ['gid'])).toEqual([{ gid: last?.gid }]);
  expect(await rpc.call('getGlobalStat')).toMatchObject({ numWaiting: String(count) });
  expect(bytesRead).toBeLessThan(20_000);
  expect(await rpc.call('tellWaiting', 0, 2500, ['gid'])).toHaveLength(2500);
});
