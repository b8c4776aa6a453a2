import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PreviewTree } from '../../../../main/engine/tasks/sync/tree/preview-tree.ts';
import type { Override, TreeView } from '../../../../shared/sync-views.ts';
import { writeTree } from '../../../support/files.ts';
import { SyncedFolders, visibleTree } from '../../../support/synced-folders.ts';

const ALL: TreeView = { search: '', filters: [], expandAll: null, expanded: [] };

async function openTree({ sluice, setup }: SyncedFolders) {
  const previewId = 'tree';
  await sluice.call('sync.preview', { previewId, setup });
  const rows = async (view: Partial<TreeView> = {}) => {
    const page = { previewId, view: { ...ALL, ...view }, offset: 0, limit: 100 };
    return (await sluice.call('sync.treeRows', page)).rows;
  };
  return {
    rows,
    paths: async (view?: Partial<TreeView>) => (await rows(view)).map(({ path }) => path),
    toggle: (override: Override, index: number, view?: Partial<TreeView>) =>
      sluice.call('sync.treeOverride', {
        ...{ previewId, override, view: { ...ALL, ...view } },
        ranges: [[index, index]],
      }),
  };
}

test('the tree is in natural order, with totals that follow the search and the filters', async () => {
  const left = { 'a.txt': 'a', 'd/10': 'ten', 'd/9': 'nine', 'd/e/Cafe\u0301': 'c' };
  const tree = await openTree(await SyncedFolders.create({ mode: 'mirror' }, left, { 'd/x': '' }));
  expect(await tree.paths()).toEqual(['d', 'd/e', 'd/e/Cafe\u0301', 'd/9', 'd/10', 'd/x', 'a.txt']);
  expect((await tree.rows())[0]?.folder?.totals).toMatchObject({ copy: 3, delete: 1, bytes: 8 });
  expect(await tree.paths({ expanded: [['d', false]] })).toEqual(['d', 'a.txt']);
  expect(await tree.paths({ filters: ['delete'] })).toEqual(['d', 'd/x']);
  const found = await tree.rows({ search: 'CAFÉ' });
  expect(found.map(({ parent }) => parent)).toEqual([-1, 0, 1]);
  expect(found[0]?.folder?.totals).toMatchObject({ copy: 1, delete: 0, bytes: 1 });
});

test('an override of a folder changes only what the filter shows in it', async () => {
  const pair = await SyncedFolders.create({ mode: 'mirror' }, { 'd/new': 'n' }, { 'd/x': 'xx' });
  const tree = await openTree(pair);
  const choices = await tree.toggle('reverse', 0, { filters: ['delete'] });
  expect((await tree.rows())[0]?.folder?.totals).toMatchObject({ copy: 2, delete: 0, bytes: 3 });
  await pair.sync({ choices });
  await pair.expectSettled({ 'd/new': 'n', 'd/x': 'xx' });
});

test('a skipped folder is one choice, and a file in it can be included again', async () => {
  const pair = await SyncedFolders.create({}, { 'd/a': 'a', 'd/b': 'b' });
  const choices = await (await openTree(pair)).toggle('skip', 0);
  expect(choices).toEqual([['d', 'skip']]);
  const tree = await openTree(pair);
  await pair.sluice.call('sync.treeSetChoices', { previewId: 'tree', choices });
  await pair.sync({ choices: await tree.toggle('skip', 2) });
  expect(visibleTree(pair.right)).toEqual({ 'd/b': 'b' });
});

test.each([undefined, 'skip', 'reverse'] as const)(
  'a renamed folder is one row, and the override %s holds for all of it',
  async (override) => {
    const files = { 'old/a': 'a', 'old/sub/b': 'bb', 'old/empty/': '' };
    const pair = await SyncedFolders.synced({ mode: 'two-way' }, files);
    const before = visibleTree(pair.left);
    renameSync(join(pair.left, 'old'), join(pair.left, 'new'));
    const after = visibleTree(pair.left);
    const tree = await openTree(pair);
    expect(await tree.rows()).toMatchObject([
      { path: 'new', change: { action: 'move', from: 'old' }, folder: { totals: { move: 2 } } },
    ]);
    await pair.sync({ choices: override && (await tree.toggle(override, 0)) });
    expect([visibleTree(pair.left), visibleTree(pair.right)]).toEqual([
      override === 'reverse' ? before : after,
      override ? before : after,
    ]);
  },
);

test('a deletion inside a renamed folder stays in view', async () => {
  const files = { 'old/a': 'a', 'old/b': 'bb', 'old/gone': 'gone' };
  const pair = await SyncedFolders.synced({ mode: 'mirror' }, files);
  renameSync(join(pair.left, 'old'), join(pair.left, 'new'));
  rmSync(join(pair.left, 'new/gone'));
  writeTree(pair.left, { 'new/added': 'added' });
  const rows = await (await openTree(pair)).rows();
  expect(rows.map(({ path }) => path)).toEqual(['new', 'old', 'old/gone']);
  expect(rows[0]?.folder?.totals).toMatchObject({ move: 2, copy: 1 });
});

test('a tree of 100,000 changes is paged, and lets other work run while it is built', async () => {
  const folder = { key: 'd', paths: { left: 'd', right: 'd' }, parent: null };
  const steps = Array.from({ length: 100_000 }, (_, index) => ({
    ...{ action: 'copy', side: 'right', folder },
    left: { name: `${100_000 - index}.jpg`, kind: 'file', size: 1, mtimeMs: 0 },
  }));
  const tree = new PreviewTree(steps, new AbortController().signal);
  let hasYielded = false;
  setImmediate(() => (hasYielded = true));
  const { total, rows } = await tree.page({ ...ALL, expandAll: true }, 99_999, 50);
  expect([total, hasYielded]).toEqual([100_001, true]);
  expect(rows.map(({ name }) => name)).toEqual(['99999.jpg', '100000.jpg']);
  expect(await tree.toggle(ALL, [[0, 0]], 'skip')).toEqual([['d', 'skip']]);
});
