import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTree, tempFolder, writeTree } from '../../support/files.ts';
import { startPureFtpd } from '../../support/servers/debian-servers.ts';
import { visibleTree } from '../../support/synced-folders.ts';
import { copy, DONE, engineFor, syncer, useServer } from './backends.ts';

const server = useServer(() => startPureFtpd({ maxListed: 30 }));
const numbered = (prefix: string, count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${prefix}${index}`, 'x']));

test("a folder that has outgrown the server's listing limit deletes nothing", async () => {
  const { sluice, folder, name } = await engineFor(server());
  const onDisk = join(writeTree(server().root ?? '', numbered(`${name}/m`, 20)), name);
  const sync = syncer(sluice, 'mirror', folder, sluice.out);
  expect(await sync()).toMatchObject(DONE);
  writeTree(onDisk, numbered('a', 20));
  expect((await sync({ allowMassDelete: true })).error?.message).toContain('LimitRecursion');
  expect(visibleTree(sluice.out)).toEqual(numbered('m', 20));
  rmSync(onDisk, { recursive: true });
});

test('a name that ends in a space reaches no other file, up or down', async () => {
  const { sluice } = await engineFor(server());
  const files = { n_: 'precious', n: 'also', 'n ': 'unreachable' };
  const root = writeTree(server().root ?? '', files);
  const refused = { error: { code: 'invalid-name' } };
  expect(
    await copy(sluice, join(writeTree(tempFolder(), { 'n ': 'x' }), 'n '), 'srv:', {
      onConflict: 'replace',
    }),
  ).toMatchObject(refused);
  expect(await copy(sluice, 'srv:n ', sluice.out)).toMatchObject(refused);
  expect(readTree(root)).toEqual(files);
});
