// What only Windows has. These need no Linux server, so they also run on real Windows.
import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { AsyncEntry } from '@napi-rs/keyring';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectEngine } from '../../main/control/connect-engine.ts';
import { readEndpoint } from '../../main/control/endpoint.ts';
import { copy, DONE } from '../engine/backends/backends.ts';
import { BUILT_SLUICE } from '../support/cli.ts';
import { TestEngine } from '../support/engine.ts';
import {
  MIB,
  readTree,
  seededBytes,
  sha256,
  sha256Of,
  tempFolder,
  writeTree,
} from '../support/files.ts';
import { BASIC_HEADER, filesHolding, LOGIN } from '../support/logins.ts';
import { file, startScripted } from '../support/scripted-server.ts';
import { setTime, SyncedFolders, visibleTree } from '../support/synced-folders.ts';
import { skipTest } from './harness/skip-test.ts';

/** Rejects unless the command succeeds. */
function sluice(home: string, args: string[], input = '') {
  const env = { ...process.env, SLUICE_HOME: home };
  const running = promisify(execFile)(process.execPath, [...BUILT_SLUICE.slice(1), ...args], {
    env,
  });
  running.child.stdin?.end(input);
  return running;
}

/** The drive and the share that the Wine set-up makes. */
function emptyRoot(root: string): string {
  if (!process.env.SLUICE_LINUX_CALLS) skipTest("It needs Wine's spare drive and share.");
  onTestFinished(() => {
    for (const name of readdirSync(root)) rmSync(join(root, name), { recursive: true });
  });
  return root;
}

test('a command reaches the running engine through a named pipe', async () => {
  const home = tempFolder();
  const owner = await connectEngine({ home, runs: 'everything' });
  onTestFinished(() => owner.close());
  expect(readEndpoint(home)?.address).toMatch(/^\\\\\.\\pipe\\sluice-/);
  await sluice(home, ['settings', 'maxTasks', '7']);
  expect(await owner.call('settings.get', {})).toMatchObject({ maxTasks: 7 });
});

test('a login is sealed with a key from the Credential Manager, and a later command uses it', async () => {
  vi.stubEnv('SLUICE_KEY_STORE', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  const [home, out] = [tempFolder(), tempFolder()];
  const server = await startScripted((request, response) =>
    request.headers.authorization === BASIC_HEADER
      ? response.end('private')
      : response.writeHead(401, { 'www-authenticate': 'Basic realm="Test"' }).end(),
  );
  await sluice(home, ['login', server.url, '--user', LOGIN.user], LOGIN.password);
  const { keyId } = JSON.parse(readFileSync(join(home, 'secrets.json'), 'utf8'));
  const key = new AsyncEntry('Sluice', `secrets ${keyId}`);
  onTestFinished(async () => void (await key.deletePassword()));
  expect(await key.getPassword()).toHaveLength(44);
  expect(filesHolding(home, LOGIN.password)).toEqual([]);

  await sluice(home, ['get', `${server.url}/a.txt`, '--dir', out]);
  expect(readTree(out)).toEqual({ 'a.txt': 'private' });
});

test('two downloads whose names differ only in case each get a right file', async () => {
  const engine = await TestEngine.start({ speedLimit: 3 * MIB });
  const contents = { '/Data.bin': seededBytes(3 * MIB, 1), '/data.bin': seededBytes(3 * MIB, 2) };
  const server = await startScripted((request, response) =>
    file(contents[request.url as keyof typeof contents])(request, response),
  );
  const ids = await engine.add(Object.keys(contents).map((path) => server.url + path));
  const tasks = await Promise.all(ids.map((id) => engine.ended(id)));
  expect(tasks.map(({ error }) => error)).toEqual([null, null]);
  expect(tasks.map(({ path }) => sha256Of(path))).toEqual(Object.values(contents).map(sha256));
});

test.for(['Film: Part 2.mkv', 'nul.txt', 'end.'])(
  'the typed name %s is made one that Windows can hold',
  async (name) => {
    const engine = await TestEngine.start();
    const server = await startScripted(file(Buffer.from('content')));
    expect(await engine.download({ url: `${server.url}/a`, name })).toMatchObject({ error: null });
    const saved = Object.entries(readTree(engine.out));
    expect(saved).toEqual([[expect.not.stringMatching(/:|^nul\.|\.$/), 'content']]);
  },
);

test('a download carries the Mark of the Web', async () => {
  const engine = await TestEngine.start();
  const server = await startScripted(file(Buffer.from('content')));
  const { path } = await engine.download(`${server.url}/setup.exe`);
  const mark = readFileSync(`${path}:Zone.Identifier`, 'utf8');
  expect(mark).toContain(`ZoneId=3\r\nHostUrl=${server.url}/`);
});

test.for(['D:\\', '\\\\nas\\share\\'])('a download can be saved in %s', async (root) => {
  const dir = emptyRoot(root);
  const engine = await TestEngine.start();
  const server = await startScripted(file(Buffer.from('content')));
  expect(await engine.download(`${server.url}/a.txt`, { dir })).toMatchObject({ error: null });
  expect(readTree(dir)).toEqual({ 'a.txt': 'content' });
});

test('the root of a drive syncs with the root of a share', async () => {
  const roots = { left: emptyRoot('D:\\'), right: emptyRoot('\\\\nas\\share\\') };
  const pair = await SyncedFolders.create(
    { mode: 'two-way', ...roots },
    { 'a/1': '1' },
    { 2: '2' },
  );
  await pair.sync();
  await pair.expectSettled({ 'a/1': '1', 2: '2' });
});

test('a junction can be the root of a sync', async () => {
  if (process.env.SLUICE_LINUX_CALLS) skipTest('Wine cannot create symbolic links or junctions.');
  const [target, right] = [tempFolder(), join(tempFolder(), 'junction')];
  symlinkSync(target, right, 'junction');
  await SyncedFolders.synced({ mode: 'mirror', right }, { a: 'a' });
  expect(visibleTree(target)).toEqual({ a: 'a' });
});

test('a copy keeps times, empty folders, and paths of more than 260 characters', async () => {
  const deep = `t/${'é'.repeat(120)}/${'n'.repeat(200)}`;
  const files = { [deep]: 'deep', 't/large': seededBytes(9 * MIB), 't/hollow/': '' };
  const source = writeTree(tempFolder(), files);
  for (const path of Object.keys(files)) setTime(join(source, path), 1e12);
  const engine = await TestEngine.start();
  expect(await copy(engine, join(source, 't'), engine.out)).toMatchObject(DONE);
  expect(readTree(engine.out)).toEqual(readTree(source));
  const times = Object.keys(files).map((path) => statSync(join(engine.out, path)).mtimeMs);
  expect(times).toEqual([1e12, 1e12, 1e12]);
});

test('copy expands a wildcard, which the shell of Windows does not', async () => {
  const source = writeTree(tempFolder(), { 'a.txt': 'a', 'b.TXT': 'b', 'c.log': 'c' });
  const target = join(tempFolder(), 'target');
  mkdirSync(target);
  await sluice(tempFolder(), ['copy', join(source, '*.txt'), target]);
  expect(readTree(target)).toEqual({ 'a.txt': 'a', 'b.TXT': 'b' });
});
