import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { fatDisk } from '../../../support/fat-disk.ts';
import { readTree, tempFolder, writeTree } from '../../../support/files.ts';

async function copy(sluice: TestEngine, sources: string[], dir: string, onConflict?: 'replace') {
  const { ids } = await sluice.call('copies.add', { sources, dir, onConflict });
  for (const id of ids) expect(await sluice.ended(id)).toMatchObject({ error: null });
}

test('names that FAT cannot hold or tell apart each get their own, again on a repeat', async () => {
  const [disk, sluice] = [await fatDisk(), await TestEngine.start()];
  const root = writeTree(tempFolder(), {
    't/Data.bin': 'one',
    't/data.bin': 'two',
    't/a:b': 'colon',
    't/a_b': 'plain',
    't/nul.txt': 'device',
    't/Docs/x': 'upper',
    't/docs/x': 'lower',
  });
  for (const onConflict of [undefined, undefined, 'replace'] as const) {
    await copy(sluice, [join(root, 't')], disk, onConflict);
    expect(readTree(join(disk, 't'))).toEqual({
      'Data.bin': 'one',
      'data (1).bin': 'two',
      'a_b (1)': 'colon',
      a_b: 'plain',
      '_nul.txt': 'device',
      'Docs/x': 'upper',
      'docs (1)/x': 'lower',
    });
  }
});

test('two files copied together never replace each other over case', async () => {
  const [disk, sluice] = [await fatDisk(), await TestEngine.start()];
  const root = writeTree(tempFolder(), { 'Data.bin': 'one', 'data.bin': 'two' });
  await copy(sluice, [join(root, 'Data.bin'), join(root, 'data.bin')], disk, 'replace');
  expect(Object.values(readTree(disk)).sort()).toEqual(['one', 'two']);
});

test("FAT's made-up modes neither reach new files nor open private ones", async () => {
  const [disk, sluice] = [await fatDisk(), await TestEngine.start()];
  writeTree(disk, { 't/secret': 'new', 't/fresh': 'f' });
  writeTree(sluice.out, { 't/secret': 'older', usual: '' });
  chmodSync(join(sluice.out, 't/secret'), 0o600);
  await copy(sluice, [join(disk, 't')], sluice.out, 'replace');
  const modeOf = (name: string) => statSync(join(sluice.out, name)).mode & 0o777;
  expect(readTree(join(sluice.out, 't'))).toEqual({ secret: 'new', fresh: 'f' });
  expect([modeOf('t/secret'), modeOf('t/fresh')]).toEqual([0o600, modeOf('usual')]);
});
