import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { acceptAddress } from '../../../main/engine/backends/open.ts';
import { safeListing } from '../../../main/engine/backends/remote/safe-listing.ts';
import { isRemoteAddress } from '../../../shared/address.ts';
import {
  formatServerAddress,
  parseServerAddress,
  type ServerAddress,
} from '../../../shared/server-address.ts';
import { TestEngine } from '../../support/engine.ts';
import { MIB, seededBytes, sha256, sha256Of, tempFolder, writeTree } from '../../support/files.ts';
import { startPyftpdlib } from '../../support/servers/ftp-servers.ts';
import { addressWithPassword, PASSWORD } from '../../support/servers/test-server.ts';
import { DONE, engineFor, useOwnHomeFolder, useServer } from './backends.ts';
import { bareServices } from './bare-services.ts';

test.each([
  [
    'sftp://ann@Host:22/a//b/./c/',
    { user: 'ann', host: 'host:22', names: ['a', 'b', 'c'] },
    undefined,
  ],
  ['davs://a%40b:p%3Aw@h/x%20y/100%/#1?', { user: 'a@b', names: ['x y', '100%', '#1?'] }, 'p:w'],
  ['ftp://ann@corp:p@ss#@h/me@home', { user: 'ann@corp', host: 'h', names: ['me@home'] }, 'p@ss#'],
  ['ftp://ann:pa/ss@[::1]:21//etc', { host: '[::1]:21', names: ['/', 'etc'] }, 'pa/ss'],
  [
    's3://KEY:se/c+ret@b/%20?endpoint=http://h:9',
    { names: ['%20'], options: { endpoint: 'http://h:9' } },
    'se/c+ret',
  ],
])('%s is read as people mean it', (text, address, password) => {
  expect(parseServerAddress(text)).toMatchObject({ address, password });
});

test.each([
  'sftp://ann:hunter2@',
  'sftp://ann:hunter2@h:99999/',
  'dav://ann:hunter2@h/a/../b',
  'dav://ann:hunter2@h/a%2F..%2Fb',
  'ftp://ann:hunter2%0D%0ADELE@h/',
  's3://ann:hunter2@h:9000/bucket',
  's3://b?endpoint=http://ann:hunter2@h',
  'https://ann:hunter2@h/',
])('%s is refused without repeating its password', async (source) => {
  const sluice = await TestEngine.start();
  const { ids, rejected } = await sluice.call('copies.add', { sources: [source], dir: sluice.out });
  expect({ ids, rejected: rejected.length }).toEqual({ ids: [], rejected: 1 });
  expect(JSON.stringify(rejected)).not.toContain('hunter2');
});

test('an address in its usual form is read back the same', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab%2F0@:#?& é\n'), minLength: 1 });
  fc.assert(
    fc.property(
      fc.constantFrom('sftp', 'davs', 'ftp', 's3' as const),
      text,
      fc.array(text),
      (scheme, user, names) => {
        const address: ServerAddress = {
          scheme,
          user: user.replaceAll('\n', ''),
          host: 'h',
          names,
          options: {},
        };
        expect(parseServerAddress(formatServerAddress(address)).address).toEqual(address);
      },
    ),
    { seed: 7, numRuns: 500 },
  );
});

test.each([
  ['ann@Host:backup/a', 'sftp://ann@host/~/backup/a'],
  ['ann@corp@host:', 'sftp://ann%40corp@host/~'],
  ['host.example:/srv/a:b', 'sftp://host.example/srv/a:b'],
  ['[::1]:~/100%25', 'sftp://[::1]/~/100%2525'],
  ['localhost:22', 'sftp://localhost/~/22'],
  ['ftp://h/pub/f;type=a', 'ftp://h/pub/f'],
  ['ftp://h/f%3Btype=i', 'ftp://h/f%3Btype=i'],
  ['ftp://h/caf%e9', 'ftp://h/caf%E9'],
])('%s is stored as %s', async (typed, stored) => {
  useOwnHomeFolder();
  expect(await acceptAddress(typed, bareServices(tempFolder()))).toMatchObject({ text: stored });
});

test.each([
  ['clodu:docs', 'Did you mean "cloud"'],
  ['my.nsa:docs', 'Did you mean "my.nas"'],
  ['unheard:docs', 'no saved location or known SSH host'],
  ['host::module', 'rsync daemon'],
  ['ann@host::module', 'rsync daemon'],
  ['sftp:/host/x', 'two slashes'],
  ['ssh://host/x', 'write sftp://'],
  ['smb://host/x', 'starts with one of'],
  ['ann.b:hunter2@host:x', 'takes no password'],
  ['ann@host:~bob/x', 'home folder'],
  ['ann@:x', 'not a valid address'],
  [' sftp://host/x', 'not a valid address'],
])('%s is refused, not taken for a local path', async (source, words) => {
  useOwnHomeFolder();
  const sluice = await TestEngine.start();
  for (const name of ['cloud', 'my.nas'])
    await sluice.call('locations.save', {
      name,
      address: 'dav://127.0.0.1:1',
      login: { method: 'password' },
    });
  const { rejected } = await sluice.call('copies.add', {
    sources: [source],
    dir: sluice.out,
    paused: true,
  });
  expect(rejected[0]?.error.message).toContain(words);
  expect(JSON.stringify(rejected)).not.toContain('hunter2');
});

test('local paths are never taken for remote ones', () => {
  expect(['/a:b', './a:b', 'C:\\x', 'C:/x', 'dir/a:b', 'file'].filter(isRemoteAddress)).toEqual([]);
  expect(['nas:', 'My NAS:a/b', 's3://b'].every(isRemoteAddress)).toBe(true);
});

test('no listed name can lead out of its folder, on any platform', () => {
  const kindsOf = (names: string[], platform: string) =>
    safeListing(
      names.map((name) => ({ name, kind: 'file', size: 1, mtimeMs: 0, mode: 0o4755 })),
      'there',
      platform,
    );
  const unsafe = {
    kind: 'other',
    name: expect.stringMatching(/^[^/\\:\0]*\ufffd[^/\\:\0]*$/) as string,
    problem: { code: 'invalid-name' },
  };
  for (const name of ['..', '.', '', '../x', '/etc', 'a\0'])
    expect(kindsOf([name], 'linux')).toMatchObject([unsafe]);
  for (const name of ['..\\x', 'C:x', '.. '])
    expect(kindsOf([name], 'win32')).toMatchObject([unsafe]);
  expect(kindsOf(['a\\b'], 'linux')).toMatchObject([{ kind: 'file', mode: 0o755 }]);
  expect(kindsOf(['twin', 'twin'], 'linux')).toMatchObject([{ kind: 'other' }]);
});

describe('with a server', () => {
  const server = useServer(startPyftpdlib);
  const content = seededBytes(8 * MIB);
  const filesHolding = (home: string, secret: string): string[] =>
    readdirSync(home, { withFileTypes: true })
      .filter(
        (entry) =>
          entry.isFile() &&
          [secret, encodeURIComponent(secret)].some((form) =>
            readFileSync(join(home, entry.name)).includes(form),
          ),
      )
      .map(({ name }) => name);

  test("an address's password lasts across a restart, only in the secret store, and no longer than its task", async () => {
    writeTree(server().root ?? '', { 'file.bin': content });
    const sluice = await TestEngine.start({ speedLimit: 2 * MIB });
    const id = await sluice.addOne(addressWithPassword(server(), 'file.bin'));
    const paused = await sluice.pauseAfter(id, MIB);
    expect(paused).toMatchObject({
      state: 'paused',
      source: `${server().location.address}/file.bin`,
    });
    await sluice.restart();
    expect(filesHolding(sluice.home, PASSWORD).filter((name) => name !== 'secrets.json')).toEqual(
      [],
    );
    await sluice.set({ speedLimit: 0 });
    await sluice.control('resume', id);
    expect(sha256Of((await sluice.ended(id)).path)).toBe(sha256(content));
    const sentBytes = () =>
      [
        ...server()
          .log()
          .matchAll(/RETR .*file\.bin completed=1 bytes=(\d+)/g),
      ].at(-1)?.[1];
    await expect.poll(sentBytes).toBe(String(content.length - paused.bytes));

    await sluice.restart();
    expect(await sluice.download(paused.source)).toMatchObject({
      error: { code: 'auth-required' },
    });
  });

  test('a download takes the given name, but not with the wrong checksum', async () => {
    writeTree(server().root ?? '', { 'sum.bin': content });
    const { sluice } = await engineFor(server());
    const item = (hex: string) => ({
      url: 'srv:sum.bin',
      name: 'named',
      checksum: { algorithm: 'sha256' as const, hex },
    });
    expect(await sluice.download(item(sha256('other')))).toMatchObject({
      error: { code: 'checksum-mismatch' },
    });
    expect(readdirSync(sluice.out)).toEqual([]);
    expect(await sluice.download(item(sha256(content)))).toMatchObject({
      ...DONE,
      path: join(sluice.out, 'named'),
    });
    expect(await sluice.download(item(sha256('other')))).toMatchObject({
      error: { code: 'checksum-mismatch' },
    });
  });

  test("a stranger's request gets no saved login, and none goes around its proxy", async () => {
    const { sluice } = await engineFor(server());
    const { address } = server().location;
    const items = [
      'srv:x',
      `${address}/x`,
      'sftp://127.0.0.1:1/x',
      's3://b/x?endpoint=http://127.0.0.1:1',
    ].map((url) => ({ url }));
    const codesFor = async (request: object) =>
      (await sluice.call('downloads.add', { items, paused: true, ...request })).rejected.map(
        ({ error }) => error.code,
      );
    expect(await codesFor({ anonymous: true })).toEqual(Array(4).fill('forbidden'));
    expect(await codesFor({ proxy: 'http://127.0.0.1:1' })).toEqual(Array(4).fill('unsupported'));
  });

  test('a saved password stays through an edit, but does not follow it to another account', async () => {
    const { sluice } = await engineFor(server());
    const { address, login } = server().location;
    const save = (to: string) =>
      sluice.call('locations.save', { name: 'SRV', address: to, login, replace: true });
    expect(await save(`${address}/sub`)).toEqual({
      name: 'srv',
      address: `${address}/sub`,
      login,
      hasSecret: true,
    });
    expect(await sluice.call('locations.test', { name: 'srv', address, login })).toMatchObject({
      ok: true,
    });
    await expect(
      sluice.call('locations.save', { name: 'srv', address, login }),
    ).rejects.toMatchObject({ code: 'destination-exists' });
    expect(await save('ftp://tester@127.0.0.1:1')).toMatchObject({ hasSecret: false });
    expect(filesHolding(sluice.home, PASSWORD)).toEqual([]);
  });

  test('a folder cannot be copied into itself under another name', async () => {
    const { sluice } = await engineFor(server());
    const { rejected } = await sluice.call('copies.add', {
      sources: ['srv:a'],
      dir: `${server().location.address}/a/b`,
    });
    expect(rejected).toMatchObject([{ error: { code: 'copy-into-itself' } }]);
  });
});
