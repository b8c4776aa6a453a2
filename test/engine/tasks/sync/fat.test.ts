import { renameSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { SyncMode } from '../../../../shared/sync.ts';
import { fatDisk } from '../../../support/fat-disk.ts';
import { writeTree } from '../../../support/files.ts';
import {
  keptVersions,
  setTime,
  SyncedFolders,
  visibleTree,
} from '../../../support/synced-folders.ts';

async function toFat(mode: SyncMode, files: Record<string, string>): Promise<SyncedFolders> {
  return SyncedFolders.create({ mode, right: join(await fatDisk(), 'backup') }, files);
}

test.for(['update', 'mirror', 'two-way'] as const)(
  '%s copies to a FAT disk only once',
  async (mode) => {
    const files = { 'Notes.txt': 'notes', 'd/b.txt': 'b' };
    const pair = await toFat(mode, files);
    setTime(join(pair.left, 'Notes.txt'), Date.UTC(2020, 0, 1, 0, 0, 3, 500));
    await pair.sync();
    expect(statSync(join(pair.right, 'Notes.txt')).mtimeMs % 2000).toBe(0);
    await pair.expectSettled(files);
    expect(await pair.sync({ reset: true })).toBe('Already in sync.');
  },
);

// A minute ahead, the copy's ctime is before its mtime however slow the machine is.
test.for([0, 60_000])(
  'an edit on FAT within the same two seconds is not missed, %i ms ahead',
  async (aheadMs) => {
    const pair = await toFat('two-way', { 'a.txt': 'one' });
    await pair.sync();
    // Both edits get one time, as they do when they fall into one of its steps.
    const time = Math.ceil(Date.now() / 2000) * 2000 + aheadMs;
    const clock = vi.spyOn(Date, 'now').mockReturnValue(time);
    onTestFinished(() => clock.mockRestore());
    setTime(join(writeTree(pair.right, { 'a.txt': 'two' }), 'a.txt'), time);
    await pair.sync();
    setTime(join(writeTree(pair.right, { 'a.txt': 'six' }), 'a.txt'), time);
    await pair.sync();
    await pair.expectSettled({ 'a.txt': 'six' });
  },
);

test.for(['mirror', 'two-way'] as const)(
  '%s reports names that FAT cannot hold or tell apart',
  async (mode) => {
    const pair = await toFat(mode, { 'a.txt': 'small' });
    await pair.sync();
    const left = { 'a.txt': 'small', 'A.txt': 'CAPITAL', 'what?': 'q', 'dot.': 'd', fine: 'f' };
    writeTree(pair.left, left);
    for (let round = 0; round < 2; round++)
      expect((await pair.run()).error?.code).toBe('files-failed');
    const problems = (await pair.preview()).map(({ path, error }) => `${path} ${error?.code}`);
    expect(problems.sort()).toEqual([
      'A.txt name-clash',
      'dot. invalid-name',
      'what? invalid-name',
    ]);
    expect(visibleTree(pair.right)).toEqual({ 'a.txt': 'small', fine: 'f' });
    expect(visibleTree(pair.left)).toEqual(left);
    expect(keptVersions(pair.right)).toEqual([]);
  },
);

test('a rename that changes only the case reaches FAT', async () => {
  const pair = await toFat('mirror', { 'readme.text': 'r' });
  await pair.sync();
  renameSync(join(pair.left, 'readme.text'), join(pair.left, 'ReadMe.text'));
  expect(await pair.sync()).toBe('1 moved.');
  await pair.expectSettled({ 'ReadMe.text': 'r' });
});

test('a twin that takes the place of a file is not taken for its new spelling', async () => {
  const pair = await toFat('mirror', { 'A.txt': 'one', 'a.txt': 'two' });
  for (const name of ['A.txt', 'a.txt']) setTime(join(pair.left, name), Date.UTC(2020, 0, 1));
  expect((await pair.run()).error?.code).toBe('name-clash');
  rmSync(join(pair.left, 'A.txt'));
  await pair.sync();
  expect(Object.values(visibleTree(pair.right))).toEqual(['two']);
});

test('a link is reported, since FAT cannot hold one', async () => {
  const pair = await toFat('mirror', { a: 'a' });
  symlinkSync('a', join(pair.left, 'link'));
  expect((await pair.run()).error?.code).toBe('unsupported');
  expect(visibleTree(pair.right)).toEqual({ a: 'a' });
});
