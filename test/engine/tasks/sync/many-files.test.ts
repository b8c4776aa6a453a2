import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { CHANGES_PER_BATCH } from '../../../../main/engine/tasks/sync/apply/batches.ts';
import { BUILT_SLUICE } from '../../../support/cli.ts';
import { KIB, readTree, seededBytes, tempFolder, writeTree } from '../../../support/files.ts';
import { setTime, SyncedFolders, visibleTree } from '../../../support/synced-folders.ts';

/** Three batches, with a folder that lies across each boundary. */
const FILES = 2 * CHANGES_PER_BATCH + 300;
const FILES_PER_FOLDER = 700;
const FOLDERS = Math.ceil(FILES / FILES_PER_FOLDER);
const MANY = Object.fromEntries(
  Array.from({ length: FILES }, (_, index) => [
    `d${Math.floor(index / FILES_PER_FOLDER)}/f${index}`,
    'x',
  ]),
);

const namesIn = (root: string) => readdirSync(root).filter((name) => name !== '.sluice');

test('new folders get their times, links and large files, and an undo removes them', async () => {
  const files = { 'a/b/1': '1', 'a/b/large': seededBytes(1100 * KIB), 'a/2': '2', 'c/3': '3' };
  const pair = await SyncedFolders.create({ mode: 'two-way' }, files, { 'e/4': '4' });
  symlinkSync('3', join(pair.left, 'c/link'));
  setTime(join(pair.left, 'a/b'), 1e12);
  const before = { left: visibleTree(pair.left), right: visibleTree(pair.right) };
  await pair.sync();
  expect(statSync(join(pair.right, 'a/b')).mtimeMs).toBeCloseTo(1e12);
  expect(await pair.runs()).toMatchObject([{ totals: { copy: 6, 'make-folder': 4 } }]);
  await pair.expectSettled({ ...before.left, ...before.right });
  await pair.undoLatest();
  expect([namesIn(pair.left).sort(), namesIn(pair.right)]).toEqual([['a', 'c'], ['e']]);
});

test('a run of several batches that is paused records each change once', async () => {
  const pair = await SyncedFolders.create({ mode: 'mirror' }, MANY);
  const id = await pair.start({}, 4 * KIB);
  await pair.sluice.pauseAfter(id, CHANGES_PER_BATCH + 1);
  await pair.sluice.call('tasks.update', { selection: { ids: [id] }, changes: { speedLimit: 0 } });
  await pair.sluice.control('resume', id);
  await pair.sluice.ended(id);
  expect(await pair.runs()).toMatchObject([
    { state: 'done', totals: { copy: FILES, 'make-folder': FOLDERS, problem: 0 } },
  ]);
  await pair.expectSettled(MANY);
});

test('an undo after a kill removes all that the run had made', async () => {
  const [left, right] = [writeTree(tempFolder(), MANY), tempFolder()];
  const [node = '', command = ''] = BUILT_SLUICE;
  const env = { ...process.env, SLUICE_HOME: tempFolder() };
  // The limit keeps the run from ending before the kill.
  const child = spawn(node, [command, 'sync', left, right, '--limit', '3K'], { env });
  const exited = once(child, 'exit');
  try {
    const folders = () => namesIn(right).length;
    await expect.poll(folders, { timeout: 120_000 }).toBeGreaterThan(FOLDERS / 2 + 1);
  } finally {
    child.kill('SIGKILL');
    await exited;
  }
  await promisify(execFile)(node, [command, 'undo', left, right], { env });
  expect(namesIn(right)).toEqual([]);
});

test('the next run clears a staged folder that a kill left', async () => {
  const pair = await SyncedFolders.synced({ mode: 'mirror' }, { a: 'a' });
  const [tag = ''] = readdirSync(join(pair.right, '.sluice/partial'));
  const staged = join(pair.right, '.sluice/partial', tag, 'old-0');
  writeTree(staged, { half: 'ha' });
  writeTree(pair.left, { 'd/half': 'half' });
  await pair.sync();
  expect(existsSync(staged)).toBe(false);
  expect(readTree(join(pair.right, 'd'))).toEqual({ half: 'half' });
});
