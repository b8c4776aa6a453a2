import { chmodSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commitFiles } from '../../../main/base/fs/commit-batch.ts';
import { TestEngine } from '../../support/engine.ts';
import { fatDisk } from '../../support/fat-disk.ts';
import {
  KIB,
  readTree,
  seededBytes,
  sha256,
  sha256Of,
  tempFolder,
  writeTree,
} from '../../support/files.ts';
import { serveFiles } from '../../support/served-files.ts';

test.each(['rename', 'replace'] as const)(
  'downloads whose names differ only in case each get their own file on FAT, with %s',
  async (onConflict) => {
    const files = { 'Data.bin': seededBytes(300 * KIB, 1), 'data.bin': seededBytes(300 * KIB, 2) };
    const [dir, sluice, { url }] = [
      await fatDisk(),
      await TestEngine.start(),
      await serveFiles(files),
    ];
    const links = Object.keys(files).map((name) => `${url}/${name}`);
    const ids = await sluice.add(links, { dir, onConflict, speedLimit: 600 * KIB });
    const hashes = [];
    for (const id of ids) hashes.push(sha256Of((await sluice.ended(id)).path));
    expect(hashes).toEqual(Object.values(files).map(sha256));
    expect(readdirSync(dir)).toHaveLength(2);
  },
);

test('a typed name is changed only on a disk that cannot hold it', async () => {
  const [dir, sluice, { url }] = [
    await fatDisk(),
    await TestEngine.start(),
    await serveFiles({ a: 'a' }),
  ];
  const item = { url: `${url}/a`, name: 'Film: 2.mkv' };
  expect(await sluice.download(item, { dir })).toMatchObject({
    path: join(dir, 'Film_ 2.mkv'),
    error: null,
  });
  expect(await sluice.download(item)).toMatchObject({ path: join(sluice.out, 'Film: 2.mkv') });
});

test('a download that replaces a private file is private, also while it runs', async () => {
  const [sluice, { url }] = [
    await TestEngine.start(),
    await serveFiles({ a: seededBytes(900 * KIB) }),
  ];
  chmodSync(join(writeTree(sluice.out, { a: 'old' }), 'a'), 0o600);
  const modes = () =>
    readdirSync(sluice.out).map((name) => statSync(join(sluice.out, name)).mode & 0o777);
  const id = await sluice.addOne(`${url}/a`, { onConflict: 'replace', speedLimit: KIB });
  await expect.poll(modes).toEqual([0o600, 0o600]);
  await sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 0 } });
  expect(await sluice.ended(id)).toMatchObject({ state: 'done' });
  expect(modes()).toEqual([0o600]);
});

test('in a batch of small downloads, a taken name or a missing folder costs one file', async () => {
  const folder = writeTree(tempFolder(), { 3: 'mine' });
  const names = Array.from({ length: 40 }, (_, index) => (index === 5 ? 'gone/5' : `${index}`));
  const outcomes = await commitFiles(
    names.map((name) => {
      const [path, content] = [join(folder, name), Buffer.from(name)];
      return {
        path,
        partPath: `${path}.part`,
        content,
        size: content.length,
        mtimeMs: 0,
        replace: false,
      };
    }),
  );
  expect(outcomes.filter((outcome) => outcome !== true)).toMatchObject([
    false,
    { code: 'folder-missing' },
  ]);
  const written = names.filter((name) => name !== 'gone/5').map((name) => [name, name]);
  expect(readTree(folder)).toEqual({ ...Object.fromEntries(written), 3: 'mine', '3.part': '3' });
});

test("a command's burst of small downloads is right, and replaces nothing", async () => {
  const names = Array.from({ length: 300 }, (_, index) => `${index}.txt`);
  const files = Object.fromEntries(names.map((name) => [name, `content of ${name}`]));
  const dir = writeTree(tempFolder(), { '290.txt': 'mine' });
  const [sluice, { url }] = [await TestEngine.start(), await serveFiles(files)];
  const group = { name: 'burst', foreground: true, maxTasks: 10 };
  const links = names.map((name) => `${url}/${name}`);
  for (const id of await sluice.add(links, { dir, group }))
    expect(await sluice.ended(id)).toMatchObject({ state: 'done' });
  expect(readTree(dir)).toEqual({ ...files, '290.txt': 'mine', '290 (1).txt': files['290.txt'] });
});
