import { chmodSync, cpSync, existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSqlite } from '../../../../main/base/fs/sqlite.ts';
import { MIGRATIONS } from '../../../../main/engine/core/store/migrations/index.ts';
import { syncSafetyTables } from '../../../../main/engine/core/store/migrations/005-sync-safety.ts';
import { readTree, writeTree } from '../../../support/files.ts';
import {
  keptVersions,
  setTime,
  SyncedFolders,
  visibleTree,
} from '../../../support/synced-folders.ts';

const MANY = Object.fromEntries(
  Array.from({ length: 12 }, (_, index) => [`d/${index}`, `${index}`]),
);

async function save(pair: SyncedFolders): Promise<number> {
  const draft = { name: 'Notes', setup: pair.setup, schedule: null, watch: false };
  return (await pair.sluice.call('sync.savePair', draft)).id;
}

test('a side that was restored from a backup rolls nothing back', async () => {
  const pair = await SyncedFolders.synced({ mode: 'two-way' }, { edited: 'old' });
  cpSync(pair.right, `${pair.right}.backup`, { recursive: true });
  writeTree(pair.left, { edited: 'newer', added: 'added' });
  await pair.sync();
  rmSync(pair.right, { recursive: true });
  cpSync(`${pair.right}.backup`, pair.right, { recursive: true });
  expect(await pair.sync()).toContain('restore from a backup');
  expect(visibleTree(pair.left)).toMatchObject({ edited: 'newer', added: 'added' });
  await pair.expectSettled(visibleTree(pair.left));
});

test('a folder at a new path keeps its baseline and history, and its old path is refused', async () => {
  const pair = await SyncedFolders.synced({ mode: 'two-way' }, { a: 'a', b: 'b' });
  const before = pair.setup;
  renameSync(pair.right, `${pair.right}1`);
  pair.setup = { ...before, right: `${pair.right}1` };
  rmSync(join(pair.left, 'a'));
  expect(await pair.sync()).toBe('1 deleted.');
  expect(await pair.runs()).toMatchObject([{ right: pair.right }, { right: pair.right }]);
  pair.setup = before;
  expect((await pair.run()).error?.code).toBe('root-changed');
  renameSync(`${pair.right}1`, pair.right);
  rmSync(join(pair.right, 'b'));
  expect(await pair.sync({ allowMassDelete: true })).toBe('1 deleted.');
});

test('an undo is previewed, restores folder modes and times, and can be undone', async () => {
  const pair = await SyncedFolders.synced({ mode: 'mirror' }, { 'd/a': 'a', z: 'z' });
  await save(pair);
  const folder = join(pair.right, 'd');
  setTime(folder, 1e12);
  const { mode } = statSync(folder);
  chmodSync(join(writeTree(pair.left, { 'd/a': 'edited', 'd/new': 'new' }), 'd'), 0o700);
  await pair.sync();
  rmSync(join(pair.left, 'd/new'));
  const [run] = await pair.runs();
  expect(await pair.sluice.call('sync.previewUndo', { runId: run.id })).toMatchObject({
    totals: { copy: 1, delete: 2, stamp: 1 },
    onlyCopies: 1,
  });
  expect(visibleTree(pair.right)).toHaveProperty(['d/new']);

  expect((await pair.undoLatest()).notice).toContain('only copy of 1 file');
  expect(visibleTree(pair.right)).toEqual({ 'd/a': 'a', z: 'z' });
  expect(statSync(folder)).toMatchObject({ mode, mtimeMs: expect.closeTo(1e12, 1) });
  expect(await pair.sluice.call('sync.pairs', {})).toMatchObject([
    { last: { incomplete: 'undone' } },
  ]);

  await pair.undoLatest();
  expect(visibleTree(pair.right)).toEqual({ 'd/a': 'edited', 'd/new': 'new', z: 'z' });
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  expect((await pair.runs()).map(({ undone }) => undone)).toEqual([false, true, false, false]);
});

test('a size cap warns first, removes the oldest versions later, and spares the newest', async () => {
  const pair = await SyncedFolders.synced({ mode: 'mirror', maxVersionsBytes: 6 }, { a: 'first' });
  writeTree(pair.left, { a: 'the second' });
  expect(await pair.sync()).toBe('1 copied.');
  writeTree(pair.left, { a: 'third' });
  expect(await pair.sync()).toContain('over the limit');
  expect(keptVersions(pair.right)).toEqual(['a: first', 'a: the second']);
  expect(await pair.sync()).toContain('removed early');
  expect(keptVersions(pair.right)).toEqual(['a: the second']);
});

test('mass-deleted files can be copied back, and the preview counts that', async () => {
  const pair = await SyncedFolders.synced({ mode: 'mirror' }, MANY);
  rmSync(join(pair.left, 'd'), { recursive: true });
  const request = { previewId: 'test', setup: pair.setup, copyBack: true };
  expect(await pair.sluice.call('sync.preview', request)).toMatchObject({
    totals: { copy: 12, delete: 0 },
    needsConsent: null,
  });
  await pair.sync({ copyBack: true });
  await pair.expectSettled(MANY);
});

test('confirming a refused run cancels no task', async () => {
  const pair = await SyncedFolders.synced({ mode: 'mirror' }, { ...MANY, z: 'z' });
  const id = await save(pair);
  const states: string[] = [];
  pair.sluice.engine.on('tasks.ended', (tasks) => states.push(...tasks.map(({ state }) => state)));
  rmSync(join(pair.left, 'd'), { recursive: true });
  await pair.sluice.call('sync.runPair', { id });
  await expect.poll(() => states).toContain('failed');
  await pair.sluice.call('sync.runPair', { id, allowMassDelete: true });
  await expect.poll(() => states.slice(states.indexOf('failed'))).toEqual(['failed', 'done']);
  expect(existsSync(join(pair.right, 'd'))).toBe(false);
  expect(readdirSync(pair.right).sort()).toEqual(['.sluice', 'z']);
});

test('the migration gives earlier folders the longest retention that their tasks asked for', () => {
  const database = openSqlite(':memory:');
  for (const sql of MIGRATIONS.slice(0, MIGRATIONS.indexOf(syncSafetyTables))) database.exec(sql);
  database.exec('DROP TABLE tasks; CREATE TABLE tasks (kind TEXT, spec TEXT)');
  const asked = { '/b': [30, null], '/c': [90, 7], '/d': [] };
  for (const [left, days] of Object.entries(asked)) {
    database.prepare(`INSERT INTO syncBonds (first, second, tag) VALUES ('/a', ?, 't')`).run(left);
    const specs = days.map((keepVersionsDays) => ({
      folders: { left, right: '/a', keepVersionsDays },
    }));
    for (const spec of [...specs, { folders: { left, right: '/a' }, undoes: 1 }])
      database.prepare(`INSERT INTO tasks VALUES ('sync', ?)`).run(JSON.stringify(spec));
  }
  database.exec(syncSafetyTables);
  const stored = database.prepare('SELECT retention FROM syncBonds ORDER BY id').pluck().all();
  expect(stored.map((text) => JSON.parse(text))).toMatchObject([
    { days: null },
    { days: 90 },
    null,
  ]);
  database.close();
});

test('a restore that left .sluice out is pointed out, and an undo and a run merge it', async () => {
  const pair = await SyncedFolders.synced({ mode: 'two-way' }, { edited: 'old', same: 'same' });
  writeTree(pair.left, { edited: 'newer', added: 'added' });
  expect(await pair.sync()).toBe('2 copied.');
  rmSync(join(pair.right, 'added'));
  setTime(join(writeTree(pair.right, { edited: 'old' }), 'edited'), 1e12);
  expect(await pair.sync()).toContain(`1 file in ${pair.right} was changed to an older version`);
  await pair.undoLatest();
  expect(await pair.sync()).not.toContain('older version');
  expect(visibleTree(pair.left)).toMatchObject({ edited: 'newer', added: 'added' });
  await pair.expectSettled(visibleTree(pair.left));
});

test('a confirmation does not cover a later retry of its task', async () => {
  const pair = await SyncedFolders.synced({ mode: 'mirror' }, { ...MANY, z: 'z' });
  // Two Unicode forms of one name make the run fail.
  writeTree(pair.left, { '\u00e9': 'one', 'e\u0301': 'other' });
  const { id, state } = await pair.run({ allowMassDelete: true });
  expect(state).toBe('failed');
  rmSync(join(pair.left, 'd'), { recursive: true });
  await pair.sluice.control('retry', id);
  expect((await pair.sluice.ended(id)).error?.code).toBe('mass-delete');
  expect(visibleTree(pair.right)).toMatchObject(MANY);
});

test('a run that is tried again does not act on its own warning about the size cap', async () => {
  const pair = await SyncedFolders.synced({ mode: 'mirror', maxVersionsBytes: 6 }, { a: 'first' });
  writeTree(pair.left, { a: 'the second' });
  await pair.sync();
  await pair.sluice.set({ retry: { backoff: 'fixed', retries: 1, waitMs: 0 } });
  writeTree(pair.left, { a: 'third', busy: 'busy' });
  // A postponed file fails in a way that is worth another attempt.
  expect(await pair.run({ postponed: ['busy'] })).toMatchObject({ state: 'failed', failures: 2 });
  expect(keptVersions(pair.right)).toEqual(['a: first', 'a: the second']);
});

test('a mirror writes nothing in a source that another pair writes in', async () => {
  const first = await SyncedFolders.synced({ mode: 'mirror' }, { a: 'a' });
  const before = readTree(first.right);
  await SyncedFolders.synced({ mode: 'mirror', left: first.right, keepVersionsDays: null }, {});
  expect(readTree(first.right)).toEqual(before);
});

test('a file that the other side has renamed is no only copy, but a lookalike is', async () => {
  const pair = await SyncedFolders.synced({ mode: 'mirror' }, { renamed: 'same', lost: 'mine!' });
  renameSync(join(pair.left, 'renamed'), join(pair.left, 'new name'));
  rmSync(join(pair.left, 'lost'));
  writeTree(pair.left, { lookalike: 'other' });
  setTime(join(pair.left, 'lookalike'), statSync(join(pair.right, 'lost')).mtimeMs);
  const [run] = await pair.runs();
  const preview = await pair.sluice.call('sync.previewUndo', { runId: run?.id ?? 0 });
  expect(preview).toMatchObject({ totals: { delete: 2 }, onlyCopies: 1 });
});
