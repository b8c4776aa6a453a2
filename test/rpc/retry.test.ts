import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MIB, sha256, writeTree } from '../support/files.ts';
import { file, rangeStart, startScripted } from '../support/scripted-server.ts';
import {
  CONTENT,
  serveContent,
  startRealAria2,
  startSluice,
  type RpcPeer,
  type Status,
} from './rpc-peer.ts';

const ONE_TRY = { 'max-tries': '1', split: '1' };

/** Cuts the connection after 2 MiB and then fails every request, until it is repaired. */
async function startBrokenServer(headers = {}) {
  const state = { isRepaired: false, content: CONTENT, etag: '"1"', starts: [] as number[] };
  const { url } = await startScripted((request, response) => {
    const own = { ...headers, etag: state.etag };
    if (state.isRepaired) {
      state.starts.push(rangeStart(request));
      return file(state.content, { headers: own })(request, response);
    }
    if (rangeStart(request) > 0) return response.writeHead(500).end();
    return file(CONTENT, { headers: own, cutAfter: 2 * MIB + 100 })(request, response);
  });
  return { link: `${url}/a.bin`, state };
}

async function fail(peer: RpcPeer, link: string, options = {}): Promise<string> {
  const gid = await peer.call('addUri', [link], { ...ONE_TRY, ...options });
  await peer.until(gid, 'error');
  return gid;
}

/** The calls of AriaNg's Retry button, with its setting to remove the old task. */
async function retry(peer: RpcPeer, gid: string): Promise<Status> {
  const { files } = await peer.call<Status>('tellStatus', gid);
  const links = files[0]?.uris.map(({ uri }) => uri);
  const again = await peer.call('addUri', links, await peer.call('getOption', gid));
  expect(again).not.toBe(gid);
  expect(await peer.call('tellStatus', gid, ['status'])).toEqual({ status: 'error' });
  await peer.call('removeDownloadResult', gid);
  return peer.until(again, 'complete');
}

test.for([
  { name: 'a.bin', options: {}, headers: {} },
  { name: 'chosen.bin', options: { out: 'chosen.bin' }, headers: {} },
  {
    name: 'sent.bin',
    options: {},
    headers: { 'content-disposition': 'attachment; filename=sent.bin' },
  },
])('a retry resumes $name under that name, as in aria2', async ({ name, options, headers }) => {
  for (const peer of [await startRealAria2(), (await startSluice()).rpc]) {
    const { link, state } = await startBrokenServer(headers);
    const gid = await fail(peer, link, options);
    state.isRepaired = true;
    const { files } = await retry(peer, gid);
    expect(files[0]?.path).toBe(join(peer.dir, name));
    expect(readdirSync(peer.dir)).toEqual([name]);
    expect(sha256(readFileSync(join(peer.dir, name)))).toBe(sha256(CONTENT));
    expect(state.starts.at(-1)).toBeGreaterThan(MIB);
  }
});

test('a retry starts from zero when the file changed on the server', async () => {
  const [{ rpc }, { link, state }] = await Promise.all([startSluice(), startBrokenServer()]);
  const gid = await fail(rpc, link);
  const content = Buffer.from(CONTENT).reverse();
  Object.assign(state, { isRepaired: true, content, etag: '"2"' });
  await retry(rpc, gid);
  expect(readdirSync(rpc.dir)).toEqual(['a.bin']);
  expect(sha256(readFileSync(join(rpc.dir, 'a.bin')))).toBe(sha256(content));
});

test('a download with another name, link or overwrite rule leaves the partial file alone', async () => {
  const [{ rpc }, { link, state }] = await Promise.all([startSluice(), startBrokenServer()]);
  writeTree(rpc.dir, { 'a.bin': 'mine' });
  const gid = await fail(rpc, link, { 'allow-overwrite': 'true' });
  state.isRepaired = true;
  const others = [
    [link, {}],
    [link, { out: 'b.bin', 'allow-overwrite': 'true' }],
    [`${link}?2`, { 'allow-overwrite': 'true' }],
  ];
  for (const [other, options] of others)
    await rpc.until(await rpc.call('addUri', [other], options), 'complete');
  expect(readFileSync(join(rpc.dir, 'a.bin'), 'utf8')).toBe('mine');
  const { completedLength } = await rpc.call<Status>('tellStatus', gid);
  expect(Number(completedLength)).toBeGreaterThan(MIB);
});

test('reports the options that front ends show, and accepts them back', async () => {
  const settings = { maxTasks: 7, userAgent: 'Tester', noProxy: 'a.test' };
  const [{ rpc }, aria2, { url }] = await Promise.all([
    startSluice(settings),
    startRealAria2(),
    serveContent(),
  ]);
  await rpc.call('changeGlobalOption', { 'check-certificate': 'false', timeout: '9' });
  const options = await rpc.call<Status>('getGlobalOption');
  expect(options).toMatchObject({
    'max-concurrent-downloads': '7',
    'user-agent': 'Tester',
    'no-proxy': 'a.test',
    'connect-timeout': '9',
    'check-certificate': 'true',
    'lowest-speed-limit': '0',
    'max-overall-upload-limit': '0',
    'rpc-listen-port': String(rpc.port),
    'rpc-listen-all': 'false',
  });
  // aria2 knows every name, and finds every value valid.
  await aria2.call('changeGlobalOption', { ...options, dir: aria2.dir });
  const known = Object.keys(await aria2.call<Status>('getGlobalOption'));
  expect(Object.keys(options).filter((name) => !known.includes(name))).toEqual([]);
  await rpc.until(await rpc.call('addUri', [`${url}/a.bin`], options), 'complete');
});

test("fails a download that stays under lowest-speed-limit with aria2's code", async () => {
  const [{ rpc }, { url }] = await Promise.all([startSluice(), serveContent()]);
  const link = [`${url}/slow/a.bin`];
  const given = await rpc.call('addUri', link, { split: '1', 'lowest-speed-limit': '1M' });
  const changed = await rpc.call('addUri', link, { split: '1' });
  await rpc.call('changeOption', changed, { 'lowest-speed-limit': '1M' });
  for (const gid of [given, changed]) {
    expect(await rpc.call('getOption', gid)).toMatchObject({ 'lowest-speed-limit': `${MIB}` });
    await expect
      .poll(() => rpc.call('tellStatus', gid), { timeout: 60_000 })
      .toMatchObject({ status: 'error', errorCode: '5' });
  }
});
