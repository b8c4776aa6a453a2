import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTree, writeTree } from '../../../support/files.ts';
import {
  inodeOf,
  keptVersions,
  setTime,
  SyncedFolders,
  visibleTree,
} from '../../../support/synced-folders.ts';

const LAST_YEAR = Date.now() - 365 * 86_400_000 - 123_456;

describe('update', () => {
  test('copies new and newer files, and neither deletes nor goes back in time', async () => {
    const pair = await SyncedFolders.create(
      {},
      { 'sub/new': 'new', newer: 'from left', older: 'from left', 'empty/': '' },
      { newer: 'stale', older: 'fresh', extra: 'extra' },
    );
    setTime(join(pair.right, 'newer'), LAST_YEAR);
    setTime(join(pair.left, 'older'), LAST_YEAR);
    expect(await pair.sync()).toBe('2 copied, 2 new folders.');
    const expected = { 'sub/new': 'new', newer: 'from left', older: 'fresh', extra: 'extra' };
    expect(visibleTree(pair.right)).toEqual(expected);
    expect(keptVersions(pair.right)).toEqual(['newer: stale']);
    expect(existsSync(join(pair.left, '.sluice'))).toBe(false);

    rmSync(join(pair.left, 'sub'), { recursive: true });
    expect(await pair.sync()).toBe('Already in sync.');
    expect(visibleTree(pair.right)).toEqual(expected);
  });

  test('makes a missing target on the first run, but not a missing source', async () => {
    const pair = await SyncedFolders.create({}, { a: 'a' });
    pair.setup.right = join(pair.right, 'deep/target');
    await pair.sync();
    await pair.expectSettled({ a: 'a' });
    pair.setup = { ...pair.setup, left: join(pair.left, 'typo'), right: `${pair.right}2` };
    expect((await pair.run()).error?.code).toBe('not-found');
    expect(existsSync(pair.right)).toBe(false);
  });

  test('comparing by content repairs a copy that has the right size and time', async () => {
    const pair = await SyncedFolders.create({}, { a: 'good', b: 'same' }, { a: 'evil', b: 'same' });
    for (const root of [pair.left, pair.right])
      for (const name of 'ab') setTime(join(root, name), LAST_YEAR);
    expect(await pair.sync()).toBe('Already in sync.');
    pair.setup.compare = 'content';
    expect(await pair.sync()).toBe('1 copied.');
    await pair.expectSettled({ a: 'good', b: 'same' });
  });
});

describe('mirror', () => {
  test('makes the right like the left, and keeps what it replaces or deletes', async () => {
    const pair = await SyncedFolders.create(
      { mode: 'mirror' },
      { a: 'left' },
      { a: 'newer right', 'old/deep/b': 'b' },
    );
    setTime(join(pair.left, 'a'), LAST_YEAR);
    expect(await pair.sync()).toBe('1 copied, 1 deleted, 2 folders removed.');
    expect(readdirSync(pair.right).sort()).toEqual(['.sluice', 'a']);
    expect(keptVersions(pair.right)).toEqual(['a: newer right', 'old/deep/b: b']);
    await pair.expectSettled({ a: 'left' });
  });

  test('a new time or mode is set without copying', async () => {
    const pair = await SyncedFolders.synced({ mode: 'mirror' }, { script: 's', touched: 't' });
    chmodSync(join(pair.left, 'script'), 0o755);
    setTime(join(pair.left, 'touched'), LAST_YEAR);
    expect(await pair.sync()).toBe('2 given a new time or mode.');
    expect(statSync(join(pair.right, 'script')).mode & 0o777).toBe(0o755);
    expect(statSync(join(pair.right, 'touched')).mtimeMs).toBeCloseTo(LAST_YEAR, 0);
    expect(keptVersions(pair.right)).toEqual([]);
  });

  test('rsync finds no difference in a mirror of a real tree', async () => {
    const left = join(import.meta.dirname, '../../../../node_modules/@typescript-eslint');
    const pair = await SyncedFolders.create({ mode: 'mirror', left });
    expect(await pair.sync()).toMatch(/^\d{3,} copied/);
    const options = [
      '-ani',
      '--checksum',
      '--delete',
      '--no-owner',
      '--no-group',
      '--exclude=/.sluice',
    ];
    expect(execFileSync('rsync', [...options, `${left}/`, pair.right]).toString()).toBe('');
    expect(await pair.sync()).toBe('Already in sync.');
  });
});

describe('two-way', () => {
  const twoWay = { mode: 'two-way' } as const;

  test('a first run merges, and later runs carry edits and deletions both ways', async () => {
    const pair = await SyncedFolders.create(
      twoWay,
      { a: 'a', 'd/b': 'b', same: 's' },
      { c: 'c', e: 'e', same: 's' },
    );
    await pair.sync();
    await pair.expectSettled({ a: 'a', 'd/b': 'b', c: 'c', e: 'e', same: 's' });
    await pair.sluice.restart();
    writeTree(pair.right, { a: 'A' });
    writeTree(pair.left, { c: 'C' });
    rmSync(join(pair.right, 'd'), { recursive: true });
    rmSync(join(pair.left, 'e'));
    await pair.sync();
    await pair.expectSettled({ a: 'A', c: 'C', same: 's' });
    expect(existsSync(join(pair.left, 'd'))).toBe(false);
    expect(keptVersions(pair.left)).toEqual(['a: a', 'd/b: b']);
    expect(keptVersions(pair.right)).toEqual(['c: c', 'e: e']);
  });

  test('the folders may be named the other way round', async () => {
    const pair = await SyncedFolders.synced(twoWay, { a: 'a', b: 'b' });
    rmSync(join(pair.left, 'a'));
    pair.setup = { ...pair.setup, left: pair.right, right: pair.left };
    await pair.sync();
    await pair.expectSettled({ b: 'b' });
  });

  test('an edit beats the deletion of the file, or of its folder', async () => {
    const pair = await SyncedFolders.synced(twoWay, {
      a: 'a',
      'd/edited': '1',
      'd/not': '2',
      z: 'z',
    });
    rmSync(join(pair.left, 'a'));
    rmSync(join(pair.left, 'd'), { recursive: true });
    writeTree(pair.right, { a: 'edit', 'd/edited': 'edit' });
    await pair.sync();
    await pair.expectSettled({ a: 'edit', 'd/edited': 'edit', z: 'z' });
  });

  test.for([
    ['left', ['older']],
    ['right', ['newer']],
    ['both', ['newer', 'older']],
  ] as const)(
    'a conflict keeps both edits on both sides, until %s is kept',
    async ([keep, contents]) => {
      const pair = await SyncedFolders.synced(twoWay, { 'd/note.txt': 'first' });
      writeTree(pair.left, { 'd/note.txt': 'older' });
      writeTree(pair.right, { 'd/note.txt': 'newer' });
      setTime(join(pair.left, 'd/note.txt'), new Date(2020, 1, 3, 4, 5, 6).getTime());
      setTime(join(pair.right, 'd/note.txt'), Date.now() + 5000);
      await pair.sync();
      const copyPath = 'd/note (conflict 2020-02-03 040506).txt';
      await pair.expectSettled({ 'd/note.txt': 'newer', [copyPath]: 'older' });
      const conflicts = await pair.sluice.call('sync.conflicts', pair.folders);
      expect(conflicts).toMatchObject([{ path: 'd/note.txt', copyPath, holder: 'right' }]);

      await pair.sluice.call('sync.resolve', { ...pair.folders, id: conflicts[0]?.id ?? 0, keep });
      const [kept, copy] = contents;
      await pair.expectSettled({ 'd/note.txt': kept, ...(copy && { [copyPath]: copy }) });
      expect(keptVersions(pair.left)).toHaveLength(2 - contents.length);
      expect(await pair.sluice.call('sync.conflicts', pair.folders)).toEqual([]);
    },
  );

  test('a first run sees a conflict between files of one size and time', async () => {
    const pair = await SyncedFolders.create(twoWay, { a: 'one' }, { a: 'two' });
    for (const root of [pair.left, pair.right]) setTime(join(root, 'a'), LAST_YEAR);
    await pair.sync();
    expect(Object.values(visibleTree(pair.right)).sort()).toEqual(['one', 'two']);
  });
});

describe('renames', () => {
  test('folders that swap names are told apart, though their files were written in one instant', async () => {
    const pair = await SyncedFolders.create({ mode: 'mirror' });
    const changeTimeOf = (path: string) => statSync(join(pair.left, path)).ctimeMs;
    // It takes a few tries to land both in one tick of the clock.
    for (
      let tries = 0;
      tries === 0 || (tries < 100 && changeTimeOf('x/f') !== changeTimeOf('y/f'));
      tries++
    ) {
      for (const name of 'xy') rmSync(join(pair.left, name), { recursive: true, force: true });
      writeTree(pair.left, { 'x/f': 'one', 'y/f': 'two' });
    }
    await pair.sync();
    await pair.sync();
    for (const [from, to] of ['xz', 'yx', 'zy'])
      renameSync(join(pair.left, from ?? ''), join(pair.left, to ?? ''));
    await pair.sync();
    await pair.expectSettled({ 'x/f': 'two', 'y/f': 'one' });
  });

  test.for(['mirror', 'two-way'] as const)('%s moves a renamed file or folder', async (mode) => {
    const pair = await SyncedFolders.synced({ mode }, { a: 'aaa', 'd/b': 'bbb', 'd/e/c': 'ccc' });
    const inodes = ['a', 'd/b', 'd/e/c'].map((path) => inodeOf(pair.right, path));
    renameSync(join(pair.left, 'd'), join(pair.left, 'renamed'));
    renameSync(join(pair.left, 'a'), join(pair.left, 'renamed/z'));
    expect(await pair.sync()).toBe('3 moved, 2 new folders, 2 folders removed.');
    const paths = ['renamed/z', 'renamed/b', 'renamed/e/c'];
    expect(paths.map((path) => inodeOf(pair.right, path))).toEqual(inodes);
    await pair.expectSettled({ 'renamed/z': 'aaa', 'renamed/b': 'bbb', 'renamed/e/c': 'ccc' });
  });

  test('another file of the same size and time is not taken for a renamed one', async () => {
    const pair = await SyncedFolders.create({ mode: 'mirror' }, { old: 'one', z: 'z' });
    setTime(join(pair.left, 'old'), LAST_YEAR);
    await pair.sync();
    rmSync(join(pair.left, 'old'));
    setTime(join(writeTree(pair.left, { new: 'two' }), 'new'), LAST_YEAR);
    await pair.sync();
    await pair.expectSettled({ new: 'two', z: 'z' });
  });
});

describe('filters', () => {
  const files = {
    'a.log': 'log',
    'keep.log': 'keep',
    'build/x': 'x',
    'src/build': 'file',
    'tmp/y': 'y',
    big: 'b'.repeat(99),
  };
  const filter = {
    exclude: ['*.log', '!keep.log', 'build/'],
    skippedFolders: ['tmp'],
    maxBytes: 50,
  };

  test('leave out by pattern, folder and size, and a mirror deletes none of that', async () => {
    const pair = await SyncedFolders.create({ mode: 'mirror', ...filter }, files, {
      'old/b.log': 'b',
      big: 'small',
    });
    await pair.sync();
    expect(visibleTree(pair.right)).toEqual({
      'keep.log': 'keep',
      'src/build': 'file',
      'old/b.log': 'b',
      big: 'small',
    });
  });

  test('changing them never deletes', async () => {
    const pair = await SyncedFolders.synced({ mode: 'two-way' }, files);
    const unfiltered = pair.setup;
    pair.setup = { ...unfiltered, ...filter };
    await pair.expectSettled(files);
    for (const path of ['a.log', 'build', 'tmp/y', 'big'])
      rmSync(join(pair.left, path), { recursive: true });
    expect(await pair.sync()).toBe('Already in sync.');
    pair.setup = unfiltered;
    await pair.sync();
    await pair.expectSettled(files);
  });
});

describe('the preview', () => {
  test('gives an action and a reason for each row, and writes nothing', async () => {
    const pair = await SyncedFolders.create(
      { mode: 'mirror' },
      { 'd/new': 'n', both: 'left' },
      { both: 'right', extra: 'e' },
    );
    const before = [readTree(pair.left), readTree(pair.right), statSync(pair.right).mtimeMs];
    const rows = (await pair.preview()).map(
      ({ action, side, path, reason }) => `${action} ${side} ${path} ${reason}`,
    );
    expect(rows.sort()).toEqual([
      'copy right both differs',
      'copy right d/new new',
      'delete right extra extra',
      'make-folder right d new',
    ]);
    expect([readTree(pair.left), readTree(pair.right), statSync(pair.right).mtimeMs]).toEqual(
      before,
    );
  });

  test('rows can be skipped and reversed', async () => {
    const left = { 'd/new': 'n', both: 'left', unwanted: 'u', plain: 'p' };
    const pair = await SyncedFolders.create({ mode: 'mirror' }, left, {
      both: 'right',
      extra: 'e',
    });
    await pair.sync({
      choices: [
        ['d', 'skip'],
        ['both', 'right'],
        ['extra', 'right'],
        ['unwanted', 'right'],
      ],
    });
    const shared = { both: 'right', extra: 'e', plain: 'p' };
    expect(visibleTree(pair.left)).toEqual({ ...shared, 'd/new': 'n' });
    expect(visibleTree(pair.right)).toEqual(shared);
    expect(keptVersions(pair.left)).toEqual(['both: left', 'unwanted: u']);
  });
});

test('a name that is not UTF-8 is synced and remembered', async () => {
  const pair = await SyncedFolders.create({ mode: 'two-way' }, { z: 'z' });
  const latin1 = (root: string) => Buffer.from(`${root}/caf\xe9\n.txt`, 'latin1');
  writeFileSync(latin1(pair.left), 'text');
  await pair.sync();
  expect(existsSync(latin1(pair.right))).toBe(true);
  rmSync(latin1(pair.right));
  expect(await pair.sync()).toBe('1 deleted.');
});
