// Another program holds a file open, as a viewer or a virus scanner does.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import koffi from 'koffi';
import { expect, onTestFinished, test } from 'vitest';
import { TestEngine } from '../support/engine.ts';
import { readTree, writeTree } from '../support/files.ts';
import { file, startScripted } from '../support/scripted-server.ts';
import { SyncedFolders, visibleTree } from '../support/synced-folders.ts';

const GENERIC_READ = 0x80000000;
const SHARE_READ = 1;
const OPEN_EXISTING = 3;

const kernel32 = koffi.load('kernel32.dll');
const open = kernel32.func('intptr CreateFileW(str16, uint, uint, void *, uint, uint, intptr)');
const close = kernel32.func('int CloseHandle(intptr)');

/** Node itself always lets others rename and delete. Returns the function that closes the file. */
function holdOpen(path: string): () => void {
  let handle = open(path, GENERIC_READ, SHARE_READ, null, OPEN_EXISTING, 0, 0);
  expect(handle).not.toBe(-1);
  const release = () => {
    if (handle !== undefined) close(handle);
    handle = undefined;
  };
  onTestFinished(release);
  return release;
}

test('a download says that the file it must replace is in use, and finishes once it is closed', async () => {
  const engine = await TestEngine.start();
  const server = await startScripted(file(Buffer.from('new')));
  const release = holdOpen(join(writeTree(engine.out, { 'a.pdf': 'old' }), 'a.pdf'));
  const { id, error } = await engine.download(`${server.url}/a.pdf`, { onConflict: 'replace' });
  expect(error?.message).toContain('a.pdf is in use');
  expect(readTree(engine.out)).toMatchObject({ 'a.pdf': 'old' });
  release();
  await engine.control('retry', id);
  expect(await engine.ended(id)).toMatchObject({ state: 'done', error: null });
  expect(readTree(engine.out)).toEqual({ 'a.pdf': 'new' });
});

test.for([
  ['replace', { held: 'edited', free: 'edited' }],
  ['delete', { free: 'edited' }],
] as const)('a sync that cannot %s a file in use says so, and does the rest', async ([, files]) => {
  const pair = await SyncedFolders.synced({ mode: 'mirror' }, { held: 'old', free: 'old' });
  rmSync(join(pair.left, 'held'));
  writeTree(pair.left, files);
  const release = holdOpen(join(pair.right, 'held'));
  expect((await pair.run()).error?.message).toContain('held is in use');
  expect(visibleTree(pair.right)).toEqual({ held: 'old', free: 'edited' });
  release();
  await pair.sync();
  await pair.expectSettled(files);
});
