import { mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copySmallFiles } from '../../../../main/engine/backends/local/copy-small-files.ts';
import { readTree, tempFolder, writeTree } from '../../../support/files.ts';

const FILES = { a: 'a', b: 'b', c: 'c' };

/** Copies the files into a new folder. `meddle` runs once the staged folder has been made. */
async function copyInto(meddle: (paths: { from: string; path: string }) => void) {
  const from = writeTree(tempFolder(), FILES);
  const root = writeTree(tempFolder(), { 'partial/': '' });
  const [path, partial] = [join(root, 'new'), join(root, 'partial')];
  const files = Object.keys(FILES).map((name) => {
    const paths = { from: join(from, name), to: join(path, name), via: join(partial, name) };
    return { ...paths, replaces: null, size: 1, revision: statSync(paths.from).ctimeMs };
  });
  const groups = [{ files, newFolder: { path, mode: 0o700 } }];
  const copying = copySmallFiles({ groups, pin: undefined }, () => meddle({ from, path }));
  const outcomes = await copying.catch(() => []);
  expect(readdirSync(partial)).toEqual([]);
  return { root, path, outcomes, errors: outcomes.map((outcome) => outcome.error?.code) };
}

test('a new folder appears whole, with its mode, and its files are as reported', async () => {
  let during: string[] = [];
  const { path, outcomes } = await copyInto(({ path }) => (during = readdirSync(join(path, '..'))));
  expect(during).toEqual(['partial']);
  expect(readTree(path)).toEqual(FILES);
  expect(statSync(path).mode & 0o777).toBe(0o700);
  expect(outcomes.map(({ written }) => written.revision)).toEqual(
    Object.keys(FILES).map((name) => statSync(join(path, name)).ctimeMs),
  );
});

test('a file that fails costs only that file', async () => {
  const { path, errors } = await copyInto(({ from }) => rmSync(join(from, 'b')));
  expect(errors).toEqual([undefined, 'not-found', undefined]);
  expect(readTree(path)).toEqual({ a: 'a', c: 'c' });
});

test('a folder that the user makes meanwhile keeps its files', async () => {
  const { path, errors } = await copyInto(({ path }) => writeTree(path, { b: 'mine' }));
  expect(errors).toEqual([undefined, 'target-changed', undefined]);
  expect(readTree(path)).toEqual({ ...FILES, b: 'mine' });
});

test('an empty folder that the user makes meanwhile is filled, not replaced', async () => {
  let inode = 0;
  const { path } = await copyInto(({ path }) => (mkdirSync(path), (inode = statSync(path).ino)));
  expect(statSync(path).ino).toBe(inode);
  expect(readTree(path)).toEqual(FILES);
});

test('a link that takes the name meanwhile is not written through', async () => {
  const outside = tempFolder();
  const { errors } = await copyInto(({ path }) => symlinkSync(outside, path));
  expect(errors).toEqual(Object.keys(FILES).map(() => 'target-changed'));
  expect(readTree(outside)).toEqual({});
});

test('a stop leaves nothing behind', async () => {
  const { root } = await copyInto(() => {
    throw new Error('stopped');
  });
  expect(readdirSync(root)).toEqual(['partial']);
});
