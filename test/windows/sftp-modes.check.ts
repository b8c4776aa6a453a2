// Windows has no modes, so the server's are set and read on the Linux side.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copy, DONE, engineWithOwnServer, syncer } from '../engine/backends/backends.ts';
import { MIB, readTree, seededBytes, tempFolder, writeTree } from '../support/files.ts';
import { startOpenSsh } from '../support/servers/sftp-servers.ts';
import { onLinux } from './harness/linux-calls.ts';

const runOnLinux = onLinux({ module: 'node:child_process', name: 'execFileSync' });
const modeOf = (path: string) =>
  String(runOnLinux('stat', ['--printf=%a', path], { encoding: 'utf8' }));

test("an upload gets the server's default modes, not 0666", async () => {
  const { server, sluice, folder, name } = await engineWithOwnServer(() => startOpenSsh());
  const files = { 'tree/inner/small': 'small', 'tree/large': seededBytes(9 * MIB) };
  const source = join(writeTree(tempFolder(), files), 'tree');
  expect(await copy(sluice, source, folder)).toMatchObject(DONE);
  const paths = ['', 'tree', 'tree/inner', ...Object.keys(files)];
  const modes = paths.map((path) => modeOf(join(server.root, name, path)));
  expect(modes).toEqual(['755', '755', '755', '644', '644']);
});

test('a private file and its folder stay private after a two-way edit on Windows', async () => {
  const { server, sluice, folder, name } = await engineWithOwnServer(() => startOpenSsh());
  const local = writeTree(tempFolder(), { 'keys/secret': 'old' });
  const sync = syncer(sluice, 'two-way', local, folder);
  expect(await sync()).toMatchObject(DONE);
  const keys = join(server.root, name, 'keys');
  runOnLinux('chmod', ['-R', 'go=', keys]);
  expect(await sync()).toMatchObject(DONE);

  writeFileSync(join(local, 'keys/secret'), 'edited');
  writeFileSync(join(local, 'keys/new'), 'new');
  expect(await sync()).toMatchObject(DONE);
  expect(readTree(keys)).toEqual({ secret: 'edited', new: 'new' });
  const modes = ['', 'secret', 'new'].map((path) => modeOf(join(keys, path)));
  expect(modes).toEqual(['700', '600', '644']);
});
