import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openEngine } from '../../../../main/engine/engine.ts';
import type { PairDraft } from '../../../../shared/sync.ts';
import { KIB, MIB, seededBytes, tempFolder, writeTree } from '../../../support/files.ts';
import { SyncedFolders, visibleTree } from '../../../support/synced-folders.ts';

/** Saves the pair, and counts its runs from then on. */
async function save(pair: SyncedFolders, draft: Partial<PairDraft> = {}) {
  const ended: string[] = [];
  pair.sluice.engine.on('tasks.ended', (tasks) =>
    ended.push(...tasks.map(({ notice }) => notice ?? '')),
  );
  const request = { name: 'Notes', setup: pair.setup, schedule: null, watch: false, ...draft };
  const { id } = await pair.sluice.call('sync.savePair', request);
  return { id, ended };
}

const arrival = (root: string) => expect.poll(() => visibleTree(root), { timeout: 60_000 });

test('triggers during a run cause exactly one more', async () => {
  const pair = await SyncedFolders.create({}, { large: seededBytes(MIB) });
  const { sluice } = pair;
  await sluice.set({ speedLimit: 16 * KIB });
  const { id, ended } = await save(pair);
  await sluice.call('sync.runPair', { id });
  await expect.poll(async () => (await sluice.tasks())[0]?.bytes).toBeGreaterThan(0);
  writeTree(pair.left, { late: 'late' });
  await Promise.all([1, 2, 3].map(() => sluice.call('sync.runPair', { id })));
  expect(await sluice.tasks()).toHaveLength(1);
  await sluice.set({ speedLimit: 0 });
  await expect.poll(() => ended).toEqual(['1 copied.', '1 copied.']);
  await expect
    .poll(() => sluice.call('sync.pairs', {}))
    .toMatchObject([{ task: null, last: { error: null } }]);
  expect(await sluice.tasks()).toMatchObject([{ state: 'done' }]);
  expect(ended).toHaveLength(2);
});

test('two runs of the same folders take turns', async () => {
  const pair = await SyncedFolders.create({ mode: 'two-way' }, { a: 'a', 'd/b': 'b' });
  const ids = await Promise.all([pair.start(), pair.start()]);
  const tasks = await Promise.all(ids.map((id) => pair.sluice.ended(id)));
  expect(tasks.map(({ notice }) => notice).sort()).toEqual([
    '2 copied, 1 new folder.',
    'Already in sync.',
  ]);
});

test('a watched pair carries edits both ways, and its own writes start no run', async () => {
  const pair = await SyncedFolders.create({ mode: 'two-way', exclude: ['*.tmp'] }, { 'd/a': 'a' });
  const { ended } = await save(pair, { watch: true });
  const expected: Record<string, string> = { 'd/a': 'a' };
  await arrival(pair.right).toEqual(expected);
  for (const [from, to, path] of [
    [pair.right, pair.left, 'd/a'],
    [pair.left, pair.right, 'b'],
    [pair.right, pair.left, 'd/c'],
  ] as const) {
    writeTree(from, { [path]: (expected[path] = `edit of ${path}`) });
    await arrival(to).toEqual(expected);
  }
  await expect
    .poll(() => ended)
    .toEqual(['1 copied, 1 new folder.', '1 copied.', '1 copied.', '1 copied.']);
});

test('folders that are moved in are watched to their depths', async () => {
  const pair = await SyncedFolders.create({ mode: 'mirror' }, { a: 'a' });
  await save(pair, { watch: true });
  await arrival(pair.right).toEqual({ a: 'a' });
  renameSync(writeTree(tempFolder(), { 'deep/er/b': 'b' }), join(pair.left, 'in'));
  await arrival(pair.right).toEqual({ a: 'a', 'in/deep/er/b': 'b' });
  writeTree(pair.left, { 'in/deep/er/b': 'edited' });
  await arrival(pair.right).toEqual({ a: 'a', 'in/deep/er/b': 'edited' });
});

test('a new folder is watched, also after it is renamed and gets a subfolder', async () => {
  const pair = await SyncedFolders.create({ mode: 'mirror' }, { a: 'a' });
  await save(pair, { watch: true });
  const expected: Record<string, string> = { a: 'a' };
  const write = (path: string, text: string) => {
    writeTree(pair.left, { [path]: (expected[path] = text) });
    return arrival(pair.right).toEqual(expected);
  };
  await arrival(pair.right).toEqual(expected);
  await write('new/b', 'b');
  await write('new/b', 'edited');
  renameSync(join(pair.left, 'new'), join(pair.left, 'old'));
  await arrival(pair.right).toEqual({ a: 'a', 'old/b': 'edited' });
  delete expected['new/b'];
  await write('old/b', 'edited again');
  await write('old/in/c', 'c');
  await write('old/in/c', 'edited');
});

test('nothing is missed in a flood of more events than the kernel queues', async () => {
  const pair = await SyncedFolders.create({ exclude: ['noise/'] }, { a: 'a' });
  mkdirSync(join(pair.left, 'noise'));
  await save(pair, { watch: true });
  await arrival(pair.right).toEqual({ a: 'a' });
  const queued = Number(readFileSync('/proc/sys/fs/inotify/max_queued_events', 'utf8'));
  for (let index = 0; index < Math.min(queued, 20_000); index++)
    writeFileSync(join(pair.left, `noise/${index}`), 'n');
  writeTree(pair.left, { 'new/b': 'b' });
  await arrival(pair.right).toEqual({ a: 'a', 'new/b': 'b' });
});

test('a schedule runs the pair, also after a restart, but not under a plain command', async () => {
  const pair = await SyncedFolders.create({}, { a: 'a' });
  const { sluice } = pair;
  await save(pair, { schedule: '* * * * * *' });
  await arrival(pair.right).toEqual({ a: 'a' });
  await sluice.engine.close();
  writeTree(pair.left, { b: 'b' });
  sluice.engine = await openEngine({ home: sluice.home, runs: 'own' });
  const before = (await sluice.tasks()).map(({ id }) => id);
  expect((await sluice.call('sync.pairs', {}))[0]?.nextRunAt).toBeGreaterThan(0);
  expect((await sluice.tasks()).map(({ id }) => id)).toEqual(before);
  await sluice.restart();
  await arrival(pair.right).toEqual({ a: 'a', b: 'b' });
});

test('a pair with a bad schedule, a taken name or nested folders is refused', async () => {
  const pair = await SyncedFolders.create({});
  await save(pair);
  await expect(save(pair)).rejects.toThrow('already a pair named "Notes"');
  await expect(save(pair, { name: 'x', schedule: 'daily' })).rejects.toThrow('is not a schedule');
  const setup = { ...pair.setup, right: join(pair.left, 'in') };
  await expect(save(pair, { name: 'x', setup })).rejects.toMatchObject({ code: 'roots-overlap' });
});
