import { chmodSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withOpenEntry } from '../../../../main/base/fs/attributes.ts';
import { nativeCalls } from '../../../../main/base/fs/native/load.ts';
import { TestEngine } from '../../../support/engine.ts';
import { MIB, readTree, seededBytes, tempFolder, writeTree } from '../../../support/files.ts';

const big = seededBytes(5 * MIB);
const modeOf = (...names: string[]) => (statSync(join(...names)).mode & 0o7777).toString(8);
const setAttribute = (path: string, name: string, value: Buffer) =>
  withOpenEntry(path, ({ descriptor }) => nativeCalls().setAttribute?.(descriptor, name, value));
const attribute = (path: string, name: string) =>
  withOpenEntry(path, ({ descriptor }) => nativeCalls().getAttribute?.(descriptor, name));

/** Linux's binary form of an ACL that also names this user. */
function acl(rights: { owner: number; named: number; group: number; other: number }): Buffer {
  const { owner, named, group, other } = rights;
  const entries = [
    [1, owner],
    [2, named],
    [4, group],
    [16, named | group],
    [32, other],
  ] as const;
  const bytes = Buffer.alloc(4 + entries.length * 8);
  bytes.writeUInt32LE(2);
  for (const [index, [tag, permissions]] of entries.entries()) {
    bytes.writeUInt32LE(tag | (permissions << 16), 4 + index * 8);
    bytes.writeInt32LE(tag === 2 ? (process.getuid?.() ?? 0) : -1, 8 + index * 8);
  }
  return bytes;
}

async function setUp(files: Record<string, string | Buffer>) {
  const sluice = await TestEngine.start();
  const source = join(writeTree(tempFolder(), files), 't');
  const add = async (speedLimit = 0) =>
    (await sluice.call('copies.add', { sources: [source], dir: sluice.out, speedLimit })).ids[0] ??
    0;
  const copy = async () => expect(await sluice.ended(await add())).toMatchObject({ error: null });
  return { sluice, source, target: join(sluice.out, 't'), add, copy };
}

test('a private folder and a private file are private while they are written', async () => {
  const { sluice, source, target, add } = await setUp({ 't/big': big });
  chmodSync(join(source, 'big'), 0o600);
  chmodSync(source, 0o700);
  await sluice.until(await add(10_000), ({ bytes }) => bytes > 0);
  expect(modeOf(target)).toBe('700');
  expect(readdirSync(target).map((name) => modeOf(target, name))).toEqual(['600']);
});

test('a read-only folder can be copied again, and stays read-only', async () => {
  const { source, target, copy } = await setUp({ 't/ro/one': '1' });
  chmodSync(join(source, 'ro'), 0o555);
  await copy();
  chmodSync(join(source, 'ro'), 0o755);
  writeFileSync(join(source, 'ro/two'), '2');
  chmodSync(join(source, 'ro'), 0o555);
  await copy();
  expect(readTree(target)).toEqual({ 'ro/one': '1', 'ro/two': '2' });
  expect(modeOf(target, 'ro')).toBe('555');
});

test("a shared folder's setgid bit and default ACL apply to the copy", async () => {
  const { sluice, source, target, copy } = await setUp({ 't/sub/small': 's', 't/sub/big': big });
  for (const name of ['sub/small', 'sub/big']) chmodSync(join(source, name), 0o664);
  chmodSync(join(source, 'sub'), 0o775);
  chmodSync(sluice.out, 0o2770);
  setAttribute(
    sluice.out,
    'system.posix_acl_default',
    acl({ owner: 7, named: 7, group: 7, other: 0 }),
  );
  await copy();
  const modes = ['sub', 'sub/small', 'sub/big'].map((name) => modeOf(target, name));
  expect(modes).toEqual(['2770', '660', '660']);
});

test('keeps extended attributes and ACLs, also of read-only files', async () => {
  const { source, target, copy } = await setUp({ 't/small': 's', 't/big': big, 't/sub/': '' });
  const names = ['small', 'big', 'sub'];
  const values = {
    'user.tags': Buffer.of(0, 255, 1),
    'user.empty': Buffer.alloc(0),
    'system.posix_acl_access': acl({ owner: 5, named: 4, group: 0, other: 0 }),
  };
  for (const name of names)
    for (const [key, value] of Object.entries(values)) setAttribute(join(source, name), key, value);
  await copy();
  for (const name of names) {
    const copied = Object.keys(values).map((key) => attribute(join(target, name), key));
    expect([name, modeOf(target, name), copied]).toEqual([name, '540', Object.values(values)]);
  }
});
