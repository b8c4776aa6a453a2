import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { CopyRequest } from '../../../../shared/api/copies.ts';
import { TestEngine } from '../../../support/engine.ts';
import {
  MIB,
  readTree,
  seededBytes,
  sha256Of,
  tempFolder,
  writeTree,
} from '../../../support/files.ts';
import { mountSpace } from '../../../support/mount-space.ts';
import { smallDisk } from '../../../support/small-disk.ts';
import { writeSparseFile } from '../../../support/sparse-file.ts';

const big = seededBytes(6 * MIB);
const small = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`t/${n}`, `file ${n}`]));

async function startCopy(source: string, dir: string, request: Partial<CopyRequest> = {}) {
  const sluice = await TestEngine.start();
  const { ids } = await sluice.call('copies.add', { sources: [source], dir, ...request });
  const id = ids[0] ?? 0;
  const finish = async () => {
    await sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 0 } });
    return sluice.ended(id);
  };
  return { sluice, id, finish };
}

test('files that cannot fit fail alone and leave nothing behind', async () => {
  const disk = await smallDisk('2m');
  const root = writeTree(tempFolder(), { 't/a': big, 't/b': big.subarray(3 * MIB), ...small });
  const { finish } = await startCopy(join(root, 't'), disk.path);
  expect(await finish()).toMatchObject({ state: 'failed', error: { code: 'disk-full' } });
  expect(readTree(disk.path)).toEqual(small);
});

test('a sparse file fits on a disk smaller than its size', async () => {
  const disk = await smallDisk('2m');
  const source = join(tempFolder(), 'vm.img');
  writeSparseFile(source, 40 * MIB, [0, 33 * MIB + 1]);
  const { finish } = await startCopy(source, disk.path);
  expect(await finish()).toMatchObject({ state: 'done', bytes: 40 * MIB });
  expect(sha256Of(join(disk.path, 'vm.img'))).toBe(sha256Of(source));
  expect(statSync(join(disk.path, 'vm.img')).blocks).toBeLessThan(100);
});

test.each([
  ['the target', 'out', 'out'],
  ['a disk inside the target', 'out/t', 'out/t'],
  ['the source', 'in/t', 'in/t'],
])(
  'pulling %s fails the copy and writes nothing to the mount point',
  async (_, mounted, checked) => {
    const space = await mountSpace();
    await space.mountDisk(mounted);
    writeTree(join(space.path, 'in'), { 't/a': big, 't/b': big, 't/c': big, ...small });
    const [source, dir] = [join(space.path, 'in/t'), join(space.path, 'out')];
    const { sluice, id, finish } = await startCopy(source, dir, { speedLimit: 10_000 });
    await sluice.until(id, ({ bytes }) => bytes > 0);
    await space.must(`umount -l ${mounted}`);
    expect(await finish()).toMatchObject({ state: 'failed', error: { code: 'root-changed' } });
    expect(readdirSync(join(space.path, checked))).toEqual([]);
  },
);

test("leaves out a drive's own folders and a sync identity, but not old versions", async () => {
  const kept = { 't/a': 'a', 't/sub/lost+found/mine': 'm', 't/.sluice/versions/v/old': 'old' };
  const root = writeTree(tempFolder(), {
    ...kept,
    't/$RECYCLE.BIN/x': 'x',
    't/.Trash-1000/x': 'x',
    't/.sluice/id': 'one',
    't/.sluice/partial/x': 'x',
    't/sub/.sluice/id': 'two',
  });
  const out = tempFolder();
  const { finish } = await startCopy(join(root, 't'), out);
  expect(await finish()).toMatchObject({
    state: 'done',
    notice: expect.stringMatching(/^2 system folders/),
  });
  expect(readTree(out)).toEqual(kept);
  expect(readdirSync(join(out, 't/sub'))).toEqual(['lost+found']);
});
