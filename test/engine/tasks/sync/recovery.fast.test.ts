import { chmodSync, existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeTree } from '../../../support/files.ts';
import { keptVersions, SyncedFolders, visibleTree } from '../../../support/synced-folders.ts';

const BEFORE = { edited: 'old', deleted: 'gone', 'd/moved': 'moved', kind: 'file' };

async function afterBusyRun(mode: 'mirror' | 'two-way'): Promise<SyncedFolders> {
  const pair = await SyncedFolders.synced({ mode }, BEFORE);
  for (const name of ['deleted', 'kind']) rmSync(join(pair.left, name));
  renameSync(join(pair.left, 'd'), join(pair.left, 'e'));
  writeTree(pair.left, { edited: 'newer', 'new/file': 'new', 'kind/in': 'in' });
  await pair.sync();
  return pair;
}

describe('undo', () => {
  test('takes back a whole run, and destroys nothing itself', async () => {
    const pair = await afterBusyRun('mirror');
    expect(await pair.undoLatest()).toMatchObject({ state: 'done' });
    expect(visibleTree(pair.right)).toEqual(BEFORE);
    expect(readdirSync(pair.right).sort()).toEqual(['.sluice', 'd', 'deleted', 'edited', 'kind']);
    expect(keptVersions(pair.right)).toEqual(['edited: newer', 'kind/in: in', 'new/file: new']);
    const runs = await pair.runs();
    expect(runs).toMatchObject([{ kind: 'undo' }, { undone: true }, { undone: false }]);
    await expect(pair.sluice.call('sync.undo', { runId: runs[1]?.id ?? 0 })).rejects.toThrow(
      /already/,
    );
  });

  test('leaves alone what was edited since', async () => {
    const pair = await afterBusyRun('mirror');
    const since = { edited: 'mine', deleted: 'mine too', 'new/file': 'also mine' };
    writeTree(pair.right, since);
    expect((await pair.undoLatest()).notice).toContain('3 files were edited after the sync');
    expect(visibleTree(pair.right)).toEqual({ ...BEFORE, ...since });
  });

  test('is not carried to the other side as edits and deletions', async () => {
    const pair = await afterBusyRun('two-way');
    await pair.undoLatest();
    await pair.sync();
    expect(keptVersions(pair.left)).toEqual([]);
    expect(visibleTree(pair.left)).toMatchObject({ deleted: 'gone', 'new/file': 'new' });
    await pair.expectSettled(visibleTree(pair.left));
  });

  test('gives each side of a conflict its own edit back', async () => {
    const pair = await SyncedFolders.create({ mode: 'two-way' }, { a: 'left' }, { a: 'right' });
    await pair.sync();
    await pair.undoLatest();
    expect([visibleTree(pair.left), visibleTree(pair.right)]).toEqual([
      { a: 'left' },
      { a: 'right' },
    ]);
    expect(await pair.sluice.call('sync.conflicts', pair.folders)).toEqual([]);
  });

  test('keeps the present file where the old version is gone', async () => {
    const pair = await afterBusyRun('mirror');
    rmSync(join(pair.right, '.sluice/versions'), { recursive: true });
    expect((await pair.undoLatest()).error?.message).toContain('no longer kept');
    expect(visibleTree(pair.right).edited).toBe('newer');
  });
});

test("the history has each file's outcome, and no runs that did nothing", async () => {
  const pair = await afterBusyRun('mirror');
  await pair.sync();
  const runs = await pair.runs();
  expect(runs.map(({ totals }) => totals.copy)).toEqual([3, 4]);
  const { changes } = await pair.sluice.call('sync.runChanges', {
    runId: runs[0]?.id ?? 0,
    offset: 0,
    limit: 99,
  });
  expect(changes).toContainEqual({
    action: 'move',
    side: 'right',
    from: 'd/moved',
    path: 'e/moved',
    reason: 'renamed',
  });
  expect(changes).toHaveLength(10);
});

describe('versions', () => {
  const page = { offset: 0, limit: 10 };

  test('can be searched and restored, which keeps the present file in turn', async () => {
    const pair = await afterBusyRun('two-way');
    const { versions } = await pair.sluice.call('sync.versions', {
      ...pair.folders,
      search: 'EDIT',
      ...page,
    });
    expect(versions).toMatchObject([{ side: 'right', path: 'edited', size: 3 }]);
    const version = { ...pair.folders, side: 'right', batch: versions[0]?.batch ?? '' } as const;
    await pair.sluice.call('sync.restore', { ...version, path: 'edited' });
    await pair.sync();
    expect(visibleTree(pair.left).edited).toBe('old');
    expect(keptVersions(pair.right)).toEqual(
      expect.arrayContaining(['edited: old', 'edited: newer']),
    );
    await expect(
      pair.sluice.call('sync.restore', { ...version, path: '../../id' }),
    ).rejects.toThrow(/no version/);
  });

  test('come back into folders that are as private as they were', async () => {
    const pair = await SyncedFolders.synced(
      { mode: 'mirror' },
      { kept: '', 'a/b/diary': 'secret' },
    );
    chmodSync(join(pair.left, 'a'), 0o750);
    chmodSync(join(pair.left, 'a/b'), 0o700);
    await pair.sync();
    rmSync(join(pair.left, 'a'), { recursive: true });
    await pair.sync();
    const { versions } = await pair.sluice.call('sync.versions', {
      ...pair.folders,
      search: '',
      ...page,
    });
    const [{ side, batch, path }] = versions;
    await pair.sluice.call('sync.restore', { ...pair.folders, side, batch, path });
    const modes = ['a', 'a/b'].map((name) => statSync(join(pair.right, name)).mode & 0o777);
    expect(modes).toEqual([0o750, 0o700]);
    expect(visibleTree(pair.right)['a/b/diary']).toBe('secret');
  });

  test('are listed newest first, a page at a time', async () => {
    const pair = await afterBusyRun('mirror');
    writeTree(pair.left, { 'new/file': 'newest' });
    await pair.sync();
    const paths: string[] = [];
    for (const offset of [0, 2]) {
      const request = { ...pair.folders, search: '', offset, limit: 2 };
      paths.push(
        ...(await pair.sluice.call('sync.versions', request)).versions.map(({ path }) => path),
      );
    }
    expect(paths).toEqual(['new/file', 'deleted', 'edited', 'kind']);
  });

  test("expire after the set days, unless they are another pair's", async () => {
    const pair = await afterBusyRun('mirror');
    const folder = join(pair.right, '.sluice/versions');
    const [batch = ''] = readdirSync(folder);
    const old = new Date(Date.now() - 10 * 86_400_000).toISOString().slice(0, 10) + batch.slice(10);
    renameSync(join(folder, batch), join(folder, old));
    writeTree(folder, { [`${old}0/foreign`]: 'f' });
    for (const [keepVersionsDays, stays] of [
      [null, true],
      [12, true],
      [8, false],
    ] as const) {
      pair.setup.keepVersionsDays = keepVersionsDays;
      await pair.sync();
      expect(existsSync(join(folder, old))).toBe(stays);
    }
    expect(keptVersions(pair.right)).toEqual(['foreign: f']);
  });
});
