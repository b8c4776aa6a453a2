import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Sandbox } from '../../../support/cli.ts';
import { TestEngine } from '../../../support/engine.ts';
import { expectPrivate, MIB, sha256, sha256Of } from '../../../support/files.ts';
import { smallDisk } from '../../../support/small-disk.ts';

async function closedWithTasks() {
  const sluice = await TestEngine.start({ queuePaused: true });
  await sluice.add(Array.from({ length: 500 }, (_, index) => `http://127.0.0.1:9/${index}`));
  await sluice.engine.close();
  return { sluice, path: join(sluice.home, 'sluice.db') };
}

test('tasks and settings come back after a restart, from a file that only the user can read', async () => {
  const { sluice, path } = await closedWithTasks();
  await sluice.restart();
  expect(await sluice.counts()).toMatchObject({ waiting: 500 });
  expect(await sluice.call('settings.get', {})).toMatchObject({ queuePaused: true });
  for (const file of [path, `${path}-wal`]) expectPrivate(file);
});

test('a newer database is refused and left as it is', async () => {
  const { sluice, path } = await closedWithTasks();
  const database = new Sqlite(path);
  database.pragma('user_version = 9999');
  database.close();
  const before = sha256Of(path);
  await expect(sluice.restart()).rejects.toMatchObject({ code: 'database-newer' });
  expect(sha256Of(path)).toBe(before);
});

test.each<[string, (bytes: Buffer) => Buffer]>([
  ['a wrecked header', (bytes) => bytes.fill(7, 0, 100)],
  ['wrecked pages', (bytes) => bytes.fill(7, bytes.length >> 1)],
  ['its end cut off', (bytes) => bytes.subarray(0, bytes.length >> 1)],
])('a database with %s is set aside whole, and the user is told', async (_, damage) => {
  const { sluice, path } = await closedWithTasks();
  const damaged = damage(readFileSync(path));
  writeFileSync(path, damaged);
  await sluice.restart();
  const kept = join(
    sluice.home,
    readdirSync(sluice.home).find((name) => /damaged.*Z$/.test(name)) ?? '',
  );
  expect(sha256Of(kept)).toBe(sha256(damaged));
  expect((await sluice.call('engine.info', {})).notices).toEqual([expect.stringContaining(kept)]);
  expect(await sluice.tasks()).toEqual([]);
});

test('a download that fills the disk of the database is still recorded, and goes on later', async () => {
  const disk = await smallDisk('6m');
  const sandbox = await Sandbox.create();
  sandbox.home = join(disk.inside.path, 'home');
  sandbox.program = [...disk.inside.enter, ...sandbox.program];
  const get = ['get', sandbox.serve('big', 8 * MIB), '-d', disk.inside.path];
  expect(await sandbox.run(...get)).toMatchObject({ status: 1 });
  expect(await sandbox.tasks()).toMatchObject([{ state: 'failed', error: { code: 'disk-full' } }]);
  await disk.remount('size=32m');
  expect(await sandbox.run(...get)).toMatchObject({ status: 0 });
  expect(sha256Of(join(disk.path, 'big'))).toBe(sha256Of(join(sandbox.root, 'served/big')));
});
