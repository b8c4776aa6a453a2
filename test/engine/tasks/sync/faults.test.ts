import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  KIB,
  MIB,
  readTree,
  seededBytes,
  sha256,
  tempFolder,
  writeTree,
} from '../../../support/files.ts';
import { smallDisk } from '../../../support/small-disk.ts';
import {
  inodeOf,
  keptVersions,
  setTime,
  SyncedFolders,
  visibleTree,
} from '../../../support/synced-folders.ts';

const HOUR = 3_600_000;
const LAST_YEAR = Math.round(Date.now() / 2000) * 2000 - 8760 * HOUR + 1234;
const DELETING_MODES = ['mirror', 'two-way'] as const;

function numbered(count: number): Record<string, string> {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, `${index}`]));
}

describe.for([
  ['mirror', 'left'],
  ['update', 'right'],
  ['two-way', 'left'],
  ['two-way', 'right'],
] as const)('%s, with the %s root', ([mode, side]) => {
  const files = { a: 'a', 'd/b': 'b' };

  test.for([
    ['is missing', undefined],
    ['is empty', {}],
    ['is not the disk or folder that was synced', { foreign: 'f' }],
  ] as const)(
    'stops and says that it %s, and goes on once it is back',
    async ([cause, standIn]) => {
      const pair = await SyncedFolders.synced({ mode }, files);
      const root = pair[side];
      renameSync(root, `${root}.away`);
      if (standIn) writeTree(root, { './': '', ...standIn });
      const { error } = await pair.run({ allowMassDelete: true });
      expect(error?.code).toBe('root-changed');
      expect(error?.message).toContain(`${root} ${cause}`);
      expect(standIn ? readTree(root) : existsSync(root)).toEqual(standIn ?? false);
      rmSync(root, { recursive: true, force: true });
      renameSync(`${root}.away`, root);
      await pair.expectSettled(files);
    },
  );
});

test('a replaced root is accepted on request, as a first run', async () => {
  const pair = await SyncedFolders.synced({ mode: 'two-way' }, { a: 'a' });
  rmSync(pair.right, { recursive: true });
  writeTree(pair.right, { b: 'b' });
  await pair.sync({ reset: true });
  await pair.expectSettled({ a: 'a', b: 'b' });
});

test('a source that was rebuilt in place is still the source', async () => {
  const pair = await SyncedFolders.synced({ mode: 'mirror' }, { a: 'a', b: 'b' });
  rmSync(pair.left, { recursive: true });
  writeTree(pair.left, { a: 'rebuilt', c: 'c' });
  await pair.sync();
  await pair.expectSettled({ a: 'rebuilt', c: 'c' });
});

describe.for(DELETING_MODES)('%s', (mode) => {
  test('a side that was emptied stops the run until that is confirmed', async () => {
    const pair = await SyncedFolders.synced({ mode }, { a: 'a' });
    rmSync(join(pair.left, 'a'));
    expect((await pair.run()).error?.message).toContain(`${pair.left} is empty`);
    expect(visibleTree(pair.right)).toEqual({ a: 'a' });
    await pair.sync({ allowMassDelete: true });
    await pair.expectSettled({});
  });

  test.for([
    [21, 11, 'mass-delete'],
    [22, 11, undefined],
    [11, 10, undefined],
  ] as const)('of %i files, deleting %i gives %s', async ([count, deleted, code]) => {
    const pair = await SyncedFolders.synced({ mode }, numbered(count));
    for (const name of Object.keys(numbered(deleted))) rmSync(join(pair.left, name));
    expect((await pair.run()).error?.code).toBe(code);
    expect(keptVersions(pair.right)).toHaveLength(code ? 0 : deleted);
    await pair.sync({ allowMassDelete: true });
    expect(keptVersions(pair.right)).toHaveLength(deleted);
  });

  test('a name in NFC on one side and NFD on the other is one file', async () => {
    const [nfc, nfd] = ['NFC', 'NFD'].map((form) => 'café/café'.normalize(form)) as [
      string,
      string,
    ];
    const pair = await SyncedFolders.create({ mode }, { [nfc]: 'same' }, { [nfd]: 'same' });
    await pair.sync();
    writeTree(pair.left, { [nfc]: 'edited' });
    expect(await pair.sync()).toBe('1 copied.');
    expect(visibleTree(pair.left)).toEqual({ [nfc]: 'edited' });
    expect(visibleTree(pair.right)).toEqual({ [nfd]: 'edited' });
  });

  test('links are copied as links, and never followed or written through', async () => {
    const outside = writeTree(tempFolder(), { secret: 's' });
    const pair = await SyncedFolders.create({ mode }, { z: 'z' });
    symlinkSync('.', join(pair.left, 'loop'));
    symlinkSync(outside, join(pair.left, 'out'));
    symlinkSync(join(outside, 'secret'), join(pair.left, 'file'));
    await pair.sync();
    await pair.expectSettled({
      z: 'z',
      loop: '-> .',
      out: `-> ${outside}`,
      file: `-> ${outside}/secret`,
    });

    for (const name of ['out', 'file']) rmSync(join(pair.left, name));
    writeTree(pair.left, { 'out/secret': 'mine', file: 'mine' });
    await pair.sync();
    await pair.expectSettled({ z: 'z', loop: '-> .', 'out/secret': 'mine', file: 'mine' });
    expect(readTree(outside)).toEqual({ secret: 's' });
  });
});

describe.for(['update', ...DELETING_MODES] as const)('%s', (mode) => {
  test.for([
    ['in 2 s steps', (ms: number) => Math.ceil(ms / 2000) * 2000],
    ['an hour later', (ms: number) => ms + HOUR],
    ['an hour earlier, in 2 s steps', (ms: number) => Math.floor(ms / 2000) * 2000 - HOUR],
  ] as const)('times %s cause no copy and hide no edit', async ([, move]) => {
    const pair = await SyncedFolders.create({ mode }, numbered(5));
    for (const name of readdirSync(pair.left)) setTime(join(pair.left, name), LAST_YEAR);
    await pair.sync();
    for (const name of Object.keys(numbered(5))) setTime(join(pair.right, name), move(LAST_YEAR));
    // One edit moves the time by a second, the other not at all.
    writeTree(pair.left, { f0: 'A', f1: 'B' });
    setTime(join(pair.left, 'f0'), LAST_YEAR + 1000);
    setTime(join(pair.left, 'f2'), LAST_YEAR);
    setTime(join(pair.left, 'f1'), LAST_YEAR + 600_000);
    expect(await pair.sync()).toBe('2 copied.');
    setTime(join(writeTree(pair.left, { f3: 'C' }), 'f3'), LAST_YEAR);
    expect(await pair.sync()).toBe('1 copied.');
    await pair.expectSettled({ ...numbered(5), f0: 'A', f1: 'B', f3: 'C' });
  });
});

describe.for(DELETING_MODES)('%s', (mode) => {
  test('a file may become a folder, or the reverse, and the old one is kept', async () => {
    const pair = await SyncedFolders.synced({ mode }, { file: 'old file', 'folder/in': 'old in' });
    for (const name of ['file', 'folder']) rmSync(join(pair.left, name), { recursive: true });
    writeTree(pair.left, { 'file/in': 'new in', folder: 'new file' });
    await pair.sync();
    await pair.expectSettled({ 'file/in': 'new in', folder: 'new file' });
    expect(keptVersions(pair.right)).toEqual(['file: old file', 'folder/in: old in']);
  });
});

test('an edit on a side whose times all moved by an hour is found', async () => {
  const pair = await SyncedFolders.synced({ mode: 'two-way' }, numbered(4));
  for (const name of Object.keys(numbered(4))) {
    const { mtimeMs } = statSync(join(pair.right, name));
    if (name === 'f0') writeTree(pair.right, { f0: 'X' });
    setTime(join(pair.right, name), mtimeMs - HOUR);
  }
  await pair.sync();
  expect(Object.values(visibleTree(pair.left))).toContain('X');
  expect(keptVersions(pair.right)).toEqual([]);
});

test('an edited file and a new folder of one name are both kept on both sides', async () => {
  const pair = await SyncedFolders.synced({ mode: 'two-way' }, { x: 'old' });
  rmSync(join(pair.left, 'x'));
  writeTree(pair.left, { 'x/in': 'in' });
  setTime(join(writeTree(pair.right, { x: 'edited' }), 'x'), new Date(2020, 0, 1).getTime());
  await pair.sync();
  await pair.expectSettled({ 'x/in': 'in', 'x (conflict 2020-01-01 000000)': 'edited' });
});

test('a root inside the other is refused, also through a link', async () => {
  const pair = await SyncedFolders.create({ mode: 'mirror' }, { 'in/a': 'a' });
  const { left, right } = pair;
  symlinkSync(join(left, 'in'), join(right, 'link'));
  for (const folders of [
    { left, right: left },
    { left, right: join(left, 'new') },
    { left: join(left, 'in'), right: left },
    { left, right: join(right, 'link') },
  ]) {
    Object.assign(pair.setup, folders);
    expect((await pair.run()).error?.code).toBe('roots-overlap');
  }
  expect(readdirSync(left, { recursive: true })).toEqual(['in', 'in/a']);
});

test('a pipe is passed over, and the rest is synced', async () => {
  const pair = await SyncedFolders.create({ mode: 'mirror' }, { a: 'a' });
  execFileSync('mkfifo', [join(pair.left, 'pipe')]);
  expect(await pair.sync()).toBe('1 copied.');
});

describe('while a slow run is under way', () => {
  const large = seededBytes(2 * MIB);

  /** Calls `meddle` when the first bytes have moved, and then lets the run finish. */
  async function interfere(pair: SyncedFolders, meddle: () => void) {
    const id = await pair.start({}, 16 * KIB);
    await pair.sluice.until(id, ({ bytes }) => bytes > 0);
    meddle();
    await pair.sluice.call('tasks.update', {
      selection: { ids: [id] },
      changes: { speedLimit: 0 },
    });
    return pair.sluice.ended(id);
  }

  test('a source that changes leaves no torn copy', async () => {
    const pair = await SyncedFolders.create({ mode: 'mirror' }, { large });
    const edited = seededBytes(2 * MIB, 1);
    const { error } = await interfere(pair, () =>
      writeFileSync(join(pair.left, 'large'), edited, { flag: 'r+' }),
    );
    expect(error).toMatchObject({ code: 'source-changed', retryable: true });
    expect(visibleTree(pair.right)).toEqual({});
    await pair.sync();
    await pair.expectSettled({ large: sha256(edited) });
  });

  test('an edit of the target is not overwritten', async () => {
    const pair = await SyncedFolders.synced({ mode: 'two-way' }, { large: 'old' });
    writeTree(pair.left, { large });
    const { error } = await interfere(pair, () =>
      appendFileSync(join(pair.right, 'large'), ' edit'),
    );
    expect(error?.code).toBe('target-changed');
    await pair.sync();
    expect(Object.values(visibleTree(pair.left)).sort()).toEqual(
      [sha256(large), 'old edit'].sort(),
    );
  });

  test('a folder that becomes a link is not written through', async () => {
    const outside = tempFolder();
    const pair = await SyncedFolders.synced({ mode: 'two-way' }, { 'd/a': 'a' });
    // What goes to the left is copied first.
    writeTree(pair.right, { large });
    writeTree(pair.left, { 'd/new': 'new' });
    const { error } = await interfere(pair, () => {
      rmSync(join(pair.right, 'd'), { recursive: true });
      symlinkSync(outside, join(pair.right, 'd'));
    });
    expect(error?.code).toBe('target-changed');
    expect(readTree(outside)).toEqual({});
  });

  test('a pause keeps what has arrived of a large file, and the run stays one run', async () => {
    const pair = await SyncedFolders.create({}, { large, 'd/': '' });
    const id = await pair.start({}, 256 * KIB);
    await pair.sluice.pauseAfter(id, 64 * KIB);
    const isLarge = (path: string) => statSync(join(pair.right, path)).size >= 64 * KIB;
    const parts = Object.keys(readTree(pair.right)).filter(isLarge);
    // On Windows a partial file is beside its target, where it inherits the right ACL.
    const where = process.platform === 'win32' ? /\.sluice-part$/ : /^\.sluice\/partial\//;
    expect(parts).toEqual([expect.stringMatching(where)]);
    const inode = inodeOf(pair.right, ...parts);
    await pair.sluice.call('tasks.update', {
      selection: { ids: [id] },
      changes: { speedLimit: 0 },
    });
    await pair.sluice.control('resume', id);
    await pair.sluice.ended(id);
    expect(inodeOf(pair.right, 'large')).toBe(inode);
    expect(await pair.runs()).toMatchObject([
      { state: 'done', totals: { copy: 1, 'make-folder': 1 } },
    ]);
    await pair.expectSettled({ large: sha256(large) });
  });

  test('a cancel leaves no partial file', async () => {
    const pair = await SyncedFolders.create({}, { large });
    const id = await pair.start({}, 16 * KIB);
    await pair.sluice.until(id, ({ bytes }) => bytes > 0);
    await pair.sluice.control('cancel', id);
    expect(Object.keys(readTree(pair.right))).toEqual(['.sluice/id']);
  });
});

test('a disk that fills loses nothing, and the next run converges', async () => {
  const disk = await smallDisk('1m');
  const right = join(disk.path, 'right');
  mkdirSync(right);
  const pair = await SyncedFolders.synced({ mode: 'two-way', right }, numbered(40));
  const edits = Object.keys(numbered(40)).map(
    (name) => [name, seededBytes(60 * KIB, name)] as const,
  );
  writeTree(pair.left, Object.fromEntries(edits));
  const edited = visibleTree(pair.left);
  expect((await pair.run()).error?.code).toBe('disk-full');
  for (const [name, content] of Object.entries(numbered(40)))
    expect([content, edited[name]]).toContain(visibleTree(right)[name]);
  await disk.remount('size=16m');
  await pair.sync();
  await pair.expectSettled(edited);
  expect(keptVersions(right)).toHaveLength(40);
});
