import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { CopyRequest } from '../../../../shared/api/copies.ts';
import { TestEngine } from '../../../support/engine.ts';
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

const big = seededBytes(6 * MIB + 1);

async function setUp(files: Record<string, string | Buffer>) {
  const sluice = await TestEngine.start();
  const root = writeTree(tempFolder(), files);
  const add = async (name: string, request: Partial<CopyRequest> = {}) => {
    const added = await sluice.call('copies.add', {
      sources: [join(root, name)],
      dir: sluice.out,
      ...request,
    });
    expect(added.rejected).toEqual([]);
    return added.ids[0] ?? 0;
  };
  const copy = async (name: string, request?: Partial<CopyRequest>) =>
    sluice.ended(await add(name, request));
  const finish = async (id: number, action: 'resume' | 'retry') => {
    await sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 0 } });
    await sluice.control(action, id);
    return sluice.ended(id);
  };
  return { sluice, root, add, copy, finish };
}

/** Kind, mode, whole seconds and link target of everything, as `find` sees them. */
function describeTree(root: string): string[] {
  return execFileSync('find', ['.', '-printf', '%p %y %m %Ts %l\\n'], {
    cwd: root,
    encoding: 'latin1',
  })
    .split('\n')
    .sort();
}

test('copies a tree with its times, modes, links, empty folders and odd names', async () => {
  const many = Object.fromEntries(
    Array.from({ length: 450 }, (_, index) => [`t/many/${index}`, `${index}`]),
  );
  const { sluice, root, copy } = await setUp({
    ...many,
    't/big': big,
    't/medium': seededBytes(400 * KIB),
    't/empty': '',
    't/hollow/': '',
    't/locked/run.sh': 'x',
    [`t/${'é'.repeat(127)}`]: 'long',
  });
  const latin1 = (folder: string) =>
    Buffer.concat([Buffer.from(`${folder}/t/caf`), Buffer.of(0xe9)]);
  writeFileSync(latin1(root), 'latin');
  symlinkSync('.', join(root, 't/loop'));
  symlinkSync('/nowhere', join(root, 't/dangling'));
  for (const [name, mode] of [
    ['big', 0o400],
    ['locked/run.sh', 0o775],
    ['locked', 0o555],
  ] as const) {
    utimesSync(join(root, 't', name), 1e9, 1e9 + mode);
    chmodSync(join(root, 't', name), mode);
  }
  expect(await copy('t')).toMatchObject({
    state: 'done',
    path: join(sluice.out, 't'),
    notice: null,
  });
  expect(describeTree(join(sluice.out, 't'))).toEqual(describeTree(join(root, 't')));
  execFileSync('diff', ['-r', '--no-dereference', join(root, 't'), join(sluice.out, 't')]);
  expect(readFileSync(latin1(sluice.out), 'utf8')).toBe('latin');
});

test('pauses in the middle of a file, and goes on from there after a restart', async () => {
  const { sluice, root, add } = await setUp({ 't/a': 'a', 't/big': big });
  const id = await add('t', { speedLimit: 2 * MIB });
  const paused = await sluice.pauseAfter(id, MIB);
  expect(paused).toMatchObject({ state: 'paused', totalBytes: big.length + 1 });
  expect(readdirSync(join(sluice.out, 't'))).not.toContain('big');
  await sluice.restart();
  // At a byte a second, only what was kept can show as progress.
  await sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 1 } });
  await sluice.control('resume', id);
  await sluice.until(
    id,
    ({ phase, bytes }) => phase === 'transferring' && bytes >= paused.bytes - 1,
  );
  await sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 0 } });
  expect(await sluice.ended(id)).toMatchObject({ state: 'done', bytes: big.length + 1 });
  expect(readTree(sluice.out)).toEqual(readTree(root));
});

test.each(['big', 't'])('cancelling the copy of %s removes its partial file', async (name) => {
  const { sluice, add } = await setUp({ big, 't/sub/big': big });
  const id = await add(name, { speedLimit: 2 * MIB });
  await sluice.until(id, ({ bytes }) => bytes > 100 * KIB);
  await sluice.control('cancel', id);
  expect(readTree(sluice.out)).toEqual({});
});

test('a source that changed during a pause is copied anew', async () => {
  const { sluice, root, add, finish } = await setUp({ big });
  const id = await add('big', { speedLimit: 2 * MIB });
  await sluice.pauseAfter(id, MIB);
  const { mtime } = statSync(join(root, 'big'));
  writeFileSync(join(root, 'big'), seededBytes(big.length, 'other'));
  utimesSync(join(root, 'big'), mtime, mtime);
  await finish(id, 'resume');
  expect(readTree(sluice.out)).toEqual(readTree(root));
});

test('a source that changes while it is read gives an error, never a torn copy', async () => {
  const { sluice, root, add, finish } = await setUp({ big });
  const id = await add('big', { speedLimit: MIB });
  await sluice.until(id, ({ bytes }) => bytes > 0);
  writeFileSync(join(root, 'big'), seededBytes(big.length, 'other'), { flag: 'r+' });
  expect(await finish(id, 'resume')).toMatchObject({
    state: 'failed',
    error: { code: 'source-changed' },
  });
  expect(readTree(sluice.out)).toEqual({});
});

test.each([
  ['rename', { 't/a': 'old', 't/a (1)': 'taken', 't/a (2)': 'new' }],
  ['skip', { 't/a': 'old', 't/a (1)': 'taken' }],
  ['replace', { 't/a': 'new', 't/a (1)': 'taken' }],
] as const)(
  'merges into an existing folder with %s, and a repeat adds nothing',
  async (onConflict, expected) => {
    const { sluice, copy } = await setUp({ 't/a': 'new', 't/a (1)': 'taken', 't/same': 'same' });
    writeTree(sluice.out, { 't/a': 'old', 't/same': 'same', 't/mine': 'mine' });
    for (let round = 0; round < 2; round++) {
      expect(await copy('t', { onConflict })).toMatchObject({ state: 'done' });
      expect(readTree(sluice.out)).toEqual({ ...expected, 't/same': 'same', 't/mine': 'mine' });
    }
  },
);

test('never writes through a link in the target, nor replaces a folder', async () => {
  const { sluice, copy } = await setUp({ 't/sub/a': 'a', 't/file': 'file' });
  const outside = tempFolder();
  writeTree(sluice.out, { 't/file/precious': 'precious' });
  symlinkSync(outside, join(sluice.out, 't/sub'));
  await copy('t', { onConflict: 'replace' });
  expect(readTree(sluice.out)).toEqual({
    't/sub': `-> ${outside}`,
    't/sub (1)/a': 'a',
    't/file/precious': 'precious',
    't/file (1)': 'file',
  });
});

test('refuses a folder into itself, also by way of a link, and makes nothing', async () => {
  const { sluice, root } = await setUp({ 't/a': 'a' });
  symlinkSync(join(root, 't'), join(root, 'alias'));
  for (const dir of ['t', 't/new/deeper', 'alias/new', '.']) {
    const added = await sluice.call('copies.add', {
      sources: [join(root, 't')],
      dir: join(root, dir),
    });
    expect(added).toMatchObject({ ids: [], rejected: [{ error: { code: 'copy-into-itself' } }] });
  }
  expect(readdirSync(join(root, 't'))).toEqual(['a']);
});

test('leaves out a pipe and says so', async () => {
  const { sluice, root, copy } = await setUp({ 't/a': 'a' });
  execFileSync('mkfifo', [join(root, 't/pipe')]);
  expect(await copy('t')).toMatchObject({
    state: 'done',
    notice: expect.stringContaining('pipes'),
  });
  expect(readdirSync(join(sluice.out, 't'))).toEqual(['a']);
});

test.each([
  ['one large file', { 't/big': big }],
  [
    'many small files',
    Object.fromEntries(
      Array.from({ length: 60 }, (_, index) => [`t/${index}`, seededBytes(100 * KIB, index)]),
    ),
  ],
])('a disk that %s fills stops the copy, and a retry finishes it', async (_, files) => {
  const disk = await smallDisk('4m');
  const { root, copy, finish } = await setUp(files);
  const failed = await copy('t', { dir: disk.path });
  expect(failed).toMatchObject({ state: 'failed', error: { code: 'disk-full' } });
  for (const [name, hash] of Object.entries(readTree(disk.path))) {
    if (!name.endsWith('.sluice-part')) expect(hash).toBe(sha256(files[name as 't/big'] ?? ''));
  }
  await disk.remount('size=32m');
  await finish(failed.id, 'retry');
  expect(readTree(disk.path)).toEqual(readTree(root));
});
