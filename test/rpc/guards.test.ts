import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { MIB, readTree, tempFolder, writeTree } from '../support/files.ts';
import { CONTENT, metalinkOf, SECRET, serveContent, startSluice, TOKEN } from './rpc-peer.ts';

test('does nothing for a caller without the secret', async () => {
  const [{ rpc, engine }, { url }] = await Promise.all([startSluice(), serveContent()]);
  const methods = (await rpc.post({ id: 1, method: 'system.listMethods' })).body.result as string[];
  const guarded = methods.filter((method) => method.startsWith('aria2.'));
  for (const first of [[], [SECRET], ['token:'], [`${TOKEN} `], [[TOKEN]]]) {
    const params = [...first, [`${url}/a.bin`]];
    const { body } = await rpc.post(guarded.map((method) => ({ id: 1, method, params })));
    const refusal = { id: 1, jsonrpc: '2.0', error: { code: 1, message: 'Unauthorized' } };
    expect(body).toEqual(guarded.map(() => refusal));
  }
  expect(await engine.tasks()).toEqual([]);
});

test('lets one request try only a few secrets', async () => {
  const { rpc } = await startSluice();
  const tokens = ['token:a', 'token:b', 'token:c', TOKEN];
  const batch = tokens.map((token) => ({ id: 1, method: 'aria2.getVersion', params: [token] }));
  expect((await rpc.post(batch)).body).not.toContainEqual(
    expect.objectContaining({ result: expect.anything() }),
  );
  expect((await rpc.post(batch.slice(1))).body).toHaveProperty('2.result.version');
});

test('tells a socket of downloads only once it has shown the secret', async () => {
  const [{ rpc }, { url }] = await Promise.all([startSluice(), serveContent()]);
  const [stranger, friend] = await Promise.all([rpc.openSocket(), rpc.openSocket()]);
  await stranger.call('aria2.getVersion', ['token:wrong']);
  const { result: gid } = await friend.call('aria2.addUri', [TOKEN, [`${url}/a.bin`]]);
  await expect
    .poll(() => friend.received)
    .toMatchObject([
      { result: gid },
      { method: 'aria2.onDownloadStart', params: [{ gid }] },
      { method: 'aria2.onDownloadComplete', params: [{ gid }] },
    ]);
  await stranger.call('system.listMethods', []);
  expect(stranger.received.map(({ id }) => id)).toEqual([1, 2]);
});

test('refuses a body that is too long, and a callback that is a script', async () => {
  const { rpc } = await startSluice();
  const long = ' '.repeat(2 * MIB + 1);
  expect(await rpc.post(long)).toMatchObject({
    status: 413,
    body: { error: { message: 'A request can have at most 2.0 MiB.' } },
  });
  const unannounced = { method: 'POST', body: new Blob([long]).stream(), duplex: 'half' };
  expect((await fetch(rpc.url, unannounced)).status).toBe(413);
  const { socket } = await rpc.openSocket();
  socket.send(long);
  expect((await once(socket, 'close'))[0]).toBe(1009);

  const script = await fetch(`${rpc.url}?id=1&method=x&jsoncallback=alert(1);f`);
  expect(await script.text()).not.toContain('alert');
  expect((await rpc.post(`{"id":${'['.repeat(50_000)}${']'.repeat(50_000)}}`)).status).toBe(400);
  expect(await rpc.call('saveSession')).toBe('OK');
});

test('writes nothing outside the allowed folders, by any option or method', async () => {
  const [{ rpc, engine, folders }, { url }] = await Promise.all([startSluice(), serveContent()]);
  const [link, outside] = [`${url}/a.bin`, tempFolder()];
  symlinkSync(outside, join(rpc.dir, 'door'));
  symlinkSync(join(outside, 'not-yet'), join(rpc.dir, 'dangling'));
  mkdirSync(`${rpc.dir}-twin`);
  const escapes = [
    { dir: outside },
    { dir: `${rpc.dir}-twin` },
    { dir: `${rpc.dir}/new/../..` },
    { dir: '..' },
    { dir: 'door' },
    { dir: 'door/new' },
    { dir: 'dangling/new' },
    { dir: '.config' },
    { dir: 'a\0b' },
    { out: '../x' },
    { out: 'a/../../x' },
    { out: join(outside, 'x') },
    { out: 'door/x' },
    { out: '.profile' },
  ];
  const gid = await rpc.call('addUri', [link], { pause: 'true' });
  const metalink = metalinkOf({ x: `<url>${link}</url>` });
  for (const options of escapes) {
    const label = JSON.stringify(options);
    await expect(rpc.call('addUri', [link], options), label).rejects.toThrow();
    await expect(rpc.call('changeOption', gid, options), label).rejects.toThrow();
    if (options.dir)
      await expect(rpc.call('addMetalink', metalink, options), label).rejects.toThrow();
  }
  for (const name of ['../x', join(outside, 'x'), 'door/x']) {
    // A name is either refused or made harmless.
    await rpc.send('addMetalink', metalinkOf({ [name]: `<url>${link}</url>` }));
  }
  await expect(rpc.call('changeGlobalOption', { dir: outside })).rejects.toThrow(
    `${outside} is not allowed. Callers may write only under ${rpc.dir}. Ask the test.`,
  );
  await rpc.call('unpause', gid);
  await rpc.until(gid, 'complete');
  await engine.idle();
  expect(readdirSync(outside)).toEqual([]);
  expect(readdirSync(dirname(rpc.dir)).sort()).toEqual(['home', 'out', 'out-twin']);

  folders.push(outside, dirname(rpc.dir));
  await rpc.until(await rpc.call('addUri', [link], { dir: 'door' }), 'complete');
  expect(readdirSync(outside)).toEqual(['a.bin']);
  await expect(rpc.call('addUri', [link], { dir: engine.home })).rejects.toThrow('data folder');
});

test('never writes through a link that has the name of the file or of its part', async () => {
  const [{ rpc }, { url }] = await Promise.all([
    startSluice({ onConflict: 'replace' }),
    serveContent(),
  ]);
  const outside = writeTree(tempFolder(), { mine: 'mine' });
  for (const name of ['a.bin', 'b.bin.sluice-part'])
    symlinkSync(join(outside, 'mine'), join(rpc.dir, name));
  for (const name of ['a.bin', 'b.bin']) {
    const gid = await rpc.call('addUri', [`${url}/${name}`], { 'allow-overwrite': 'true' });
    await rpc.until(gid, 'complete');
  }
  expect(readTree(outside)).toEqual({ mine: 'mine' });

  writeTree(rpc.dir, { kept: 'kept' });
  const { files } = await rpc.until(
    await rpc.call('addUri', [`${url}/a.bin`], { out: 'kept' }),
    'complete',
  );
  expect(readFileSync(files[0]?.path ?? '').equals(CONTENT)).toBe(true);
  expect(readTree(rpc.dir)).toMatchObject({ kept: 'kept' });
});

test('reads no local file, uses no saved location and starts no program', async () => {
  const [{ rpc, engine }, nginx] = await Promise.all([startSluice(), serveContent()]);
  const path = join(writeTree(tempFolder(), { private: 'private' }), 'private');
  const server = `127.0.0.1:${nginx.port}`;
  const gid = await rpc.call('addUri', [`${nginx.url}/a.bin`], { pause: 'true' });
  for (const link of [
    path,
    pathToFileURL(path).href,
    `sftp://${server}/a`,
    `ftp://me@${server}/a`,
    'nas:a',
  ]) {
    await expect(rpc.call('addUri', [link]), link).rejects.toThrow('No URI to download.');
    await expect(
      rpc.call('addMetalink', metalinkOf({ a: `<url>${link}</url>` })),
    ).rejects.toThrow();
    expect(await rpc.call('changeUri', gid, 1, [], [link])).toEqual([0, 0]);
  }
  for (const name of [
    'on-download-complete',
    'load-cookies',
    'ca-certificate',
    'input-file',
    'all-proxy',
  ]) {
    const refusal = `the option '--${name}'`;
    await expect(rpc.call('addUri', [nginx.url], { [name]: path })).rejects.toThrow(refusal);
    await expect(rpc.call('changeGlobalOption', { [name]: path })).rejects.toThrow(refusal);
  }
  await rpc.call('addUri', [`${nginx.url}/video.m3u8`], { pause: 'true' });
  expect((await engine.tasks()).map(({ kind }) => kind)).toEqual(['download', 'download']);
  expect(nginx.requests()).toEqual([]);
});

test("does not spend the user's saved logins", async () => {
  const { url } = await serveContent(`add_header WWW-Authenticate 'Basic realm="test"' always;
    if ($http_authorization != "Basic ${btoa('ann:secret')}") { return 401; }`);
  const { rpc, engine } = await startSluice();
  const login = { user: 'ann', password: 'secret' };
  await engine.call('access.signIn', {
    origin: url,
    isProxy: false,
    login,
    remember: true,
    retry: false,
  });
  expect(await engine.download(`${url}/a.bin`)).toMatchObject({ state: 'done' });
  const status = await rpc.until(await rpc.call('addUri', [`${url}/a.bin`]), 'error');
  expect(status.errorCode).toBe('24');
});

test("cannot turn the user's own download to another folder's or another server's use", async () => {
  const [{ rpc, engine }, { url }] = await Promise.all([startSluice(), serveContent()]);
  const other = await serveContent('if ($http_cookie) { return 403; }');
  const headers: [string, string][] = [['Cookie', 'session=mine']];
  await engine.add([`${url}/a.bin`], { paused: true, headers, dir: tempFolder() });
  await engine.add([`${url}/a.bin`], { paused: true, headers });
  const [elsewhere, inside] = await rpc.call<{ gid: string }[]>('tellWaiting', 0, 2);
  const change = [1, [`${url}/a.bin`], [`${other.url}/a.bin`]];

  await expect(rpc.call('changeUri', elsewhere?.gid, ...change)).rejects.toThrow('not allowed');
  await expect(rpc.call('changeOption', elsewhere?.gid, { out: 'x' })).rejects.toThrow(
    'not allowed',
  );
  expect(JSON.stringify(await rpc.call('getOption', inside?.gid))).not.toContain('mine');
  await rpc.call('changeUri', inside?.gid, ...change);
  await rpc.call('unpause', inside?.gid);
  await rpc.until(inside?.gid ?? '', 'complete');
});
