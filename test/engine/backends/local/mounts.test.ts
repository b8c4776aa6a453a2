import { chmodSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { LocalLocation } from '../../../../main/engine/backends/local/local-location.ts';
import { WorkerPool } from '../../../../main/engine/core/workers/pool.ts';
import { readTree, writeTree } from '../../../support/files.ts';
import { mountSpace } from '../../../support/mount-space.ts';

const { signal } = new AbortController();

async function withInnerDisk(files: Record<string, string>) {
  const space = await mountSpace();
  await space.mountDisk('inner');
  const workers = new WorkerPool();
  onTestFinished(() => workers.close());
  const root = writeTree(space.path, files);
  return { root, location: new LocalLocation(root, workers) };
}

test('a folder moves between disks with its modes, times and links, and replaces nothing', async () => {
  const { root, location } = await withInnerDisk({
    'inner/d/sub/a': 'a',
    'inner/b': 'b',
    b: 'mine',
  });
  symlinkSync('sub/a', join(root, 'inner/d/link'));
  chmodSync(join(root, 'inner/d/sub/a'), 0o600);
  const { mtimeMs } = statSync(join(root, 'inner/d/sub/a'));
  expect(await location.stat('inner')).toMatchObject({ mountPoint: true });
  expect(await location.move('inner/b', 'b', signal)).toBe(false);
  expect(await location.move('inner/d', 'd', signal)).toBe(true);
  expect(readTree(root)).toEqual({
    'd/sub/a': 'a',
    'd/link': '-> sub/a',
    'inner/b': 'b',
    b: 'mine',
  });
  expect(await location.stat('d/sub/a')).toMatchObject({
    mode: 0o600,
    mtimeMs: expect.closeTo(mtimeMs),
  });
});

test('a file for an inner disk is staged there, and resumes or is removed by its usual name', async () => {
  const { root, location } = await withInnerDisk({ 'partial/': '' });
  const start = async (name: string) => {
    const request = { path: `inner/${name}`, via: `partial/${name}`, size: 4, mtimeMs: 1e12 };
    const file = await location.stage(request, signal);
    await file.write(Buffer.from('ab'));
    const resume = await file.flush();
    await file.close();
    return { ...request, resume };
  };
  const [kept, dropped] = [await start('kept'), await start('dropped')];
  expect(readdirSync(join(root, 'inner'))).toHaveLength(2);
  await location.unstage(dropped);
  const file = await location.stage(kept, signal);
  await file.write(Buffer.from('cd'));
  await file.seal();
  expect(await file.publish(false)).toBe(true);
  expect(readTree(root)).toEqual({ 'inner/kept': 'abcd' });
});
