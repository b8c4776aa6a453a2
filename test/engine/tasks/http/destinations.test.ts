import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import {
  MIB,
  readTree,
  seededBytes,
  sha256,
  tempFolder,
  writeTree,
} from '../../../support/files.ts';
import { serveFiles } from '../../../support/served-files.ts';
import { smallDisk } from '../../../support/small-disk.ts';

const content = seededBytes(8 * MIB);

test.each(['rename', 'skip', 'replace'] as const)(
  'two links with one name give two files, also with %s',
  async (onConflict) => {
    const sluice = await TestEngine.start();
    const nginx = await serveFiles({ 'x/a.tar.gz': 'one', 'y/a.tar.gz': 'two' });
    await sluice.add([`${nginx.url}/x/a.tar.gz`, `${nginx.url}/y/a.tar.gz`], { onConflict });
    await sluice.idle();
    const tree = readTree(sluice.out);
    expect(Object.keys(tree).sort()).toEqual(['a (1).tar.gz', 'a.tar.gz']);
    expect(Object.values(tree).sort()).toEqual(['one', 'two']);
  },
);

test.each([
  [undefined, { a: 'mine', 'a (1)': 'new' }],
  ['skip', { a: 'mine' }],
  ['replace', { a: 'new' }],
] as const)('an existing file is treated as the user chose: %s', async (onConflict, tree) => {
  const sluice = await TestEngine.start();
  writeTree(sluice.out, { a: 'mine' });
  const nginx = await serveFiles({ a: 'new' });
  expect(await sluice.download(`${nginx.url}/a`, { onConflict })).toMatchObject({ state: 'done' });
  expect(readTree(sluice.out)).toEqual(tree);
});

async function halfDone(dir?: string) {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles({ a: content });
  const id = await sluice.addOne(`${nginx.url}/a`, { speedLimit: 4 * MIB, dir });
  const paused = await sluice.pauseAfter(id, MIB);
  await sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 0 } });
  const goOn = async (action: 'resume' | 'retry') => (
    await sluice.control(action, id),
    sluice.ended(id)
  );
  return { sluice, paused, goOn };
}

test('a file that appears under the name meanwhile is kept', async () => {
  const { sluice, goOn } = await halfDone();
  writeFileSync(join(sluice.out, 'a'), 'mine');
  expect(await goOn('resume')).toMatchObject({ state: 'done', name: 'a (1)' });
  expect(readTree(sluice.out)).toEqual({ a: 'mine', 'a (1)': sha256(content) });
});

test('never writes through a link that took the place of its partial file', async () => {
  const { sluice, goOn } = await halfDone();
  const elsewhere = writeTree(tempFolder(), { precious: content.subarray(1) });
  rmSync(join(sluice.out, 'a.sluice-part'));
  symlinkSync(join(elsewhere, 'precious'), join(sluice.out, 'a.sluice-part'));
  await goOn('resume');
  expect(readTree(sluice.out)).toEqual({ a: sha256(content) });
  expect(readTree(elsewhere)).toEqual({ precious: sha256(content.subarray(1)) });
});

test('a missing folder stops the task, is not made again, and costs no progress', async () => {
  const dir = join(tempFolder(), 'usb');
  mkdirSync(dir);
  const { paused, goOn } = await halfDone(dir);
  renameSync(dir, `${dir}-away`);
  const failed = await goOn('resume');
  expect(failed).toMatchObject({
    state: 'failed',
    bytes: paused.bytes,
    error: { code: 'folder-missing' },
  });
  expect(failed.error?.message).toContain(dir);
  renameSync(`${dir}-away`, dir);
  await goOn('retry');
  expect(readTree(dir)).toEqual({ a: sha256(content) });
});

test.each([
  ['size=4m', 'size=32m', 'disk-full', 'is full'],
  ['ro', 'rw', 'permission-denied', 'read-only'],
])(
  'a disk that turns %s stops the task, names the cause and keeps the progress',
  async (fault, cure, code, words) => {
    const disk = await smallDisk('32m');
    const { sluice, paused, goOn } = await halfDone(disk.path);
    await disk.remount(fault);
    const failed = await goOn('resume');
    expect(failed).toMatchObject({
      state: 'failed',
      error: { code, message: expect.stringContaining(words) },
    });
    const { segments } = await sluice.call('tasks.details', { id: failed.id });
    const kept = segments.reduce((sum, { start, end }) => sum + end - start, 0);
    expect(kept).toBeGreaterThanOrEqual(paused.bytes);
    expect(failed.bytes).toBe(kept);
    await disk.remount(cure);
    await goOn('retry');
    expect(readTree(disk.path)).toEqual({ a: sha256(content) });
  },
);
