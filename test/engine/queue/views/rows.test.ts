import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runSteps, sortInSteps } from '../../../../main/base/async/time-slice.ts';
import type { Listing } from '../../../../shared/api/task-rows.ts';
import { TestEngine } from '../../../support/engine.ts';
import { seededRandom } from '../../../support/files.ts';
import { serveFiles } from '../../../support/served-files.ts';

const links = (...names: string[]) => names.map((name) => `http://127.0.0.1:1/${name}`);

async function shown(sluice: TestEngine, listing: Partial<Listing> = {}): Promise<string[]> {
  const query = { listing: { sort: 'queue' as const, ...listing }, offset: 0, limit: 5000 };
  const { rows } = await sluice.call('rows.list', query);
  return rows.map((row) => (row.type === 'task' ? row.task.name : `[${row.group.name}]`));
}

test('a search ignores case, accents and the order of words, and takes signs literally', async () => {
  const sluice = await TestEngine.start({ queuePaused: true });
  await sluice.add(links('Résumé 2024.PDF', 'ОТЧЁТ.txt', 'a_b.zip', 'axb.zip', 'music/song.mp3'));
  expect(await shown(sluice, { search: 'pdf RESUME' })).toEqual(['Résumé 2024.PDF']);
  expect(await shown(sluice, { search: 'отчёт' })).toEqual(['ОТЧЁТ.txt']);
  expect(await shown(sluice, { search: 'a_b' })).toEqual(['a_b.zip']);
  expect(await shown(sluice, { search: 'music' })).toEqual(['song.mp3']);
  expect(await shown(sluice, { search: 'music pdf' })).toEqual([]);
});

test('sorts by name with numbers in order, by size, and by when it was added', async () => {
  const sluice = await TestEngine.start();
  const files = { part10: 'xx', Part2: 'xxx', part01: 'x' };
  const nginx = await serveFiles(files);
  for (const name of Object.keys(files)) await sluice.download(`${nginx.url}/${name}`);
  expect(await shown(sluice, { sort: 'name' })).toEqual(['part01', 'Part2', 'part10']);
  expect(await shown(sluice, { sort: 'size', descending: true })).toEqual([
    'Part2',
    'part10',
    'part01',
  ]);
  expect(await shown(sluice, { sort: 'added' })).toEqual(['part10', 'Part2', 'part01']);

  await sluice.add(links('next'), { paused: true });
  expect(await shown(sluice)).toEqual(['next', 'part01', 'Part2', 'part10']);
});

test('a group gathers under its heading, and a folded one stands for its members', async () => {
  const sluice = await TestEngine.start({ queuePaused: true });
  const [b = 0, d] = await sluice.add(links('b', 'd'), { group: { name: 'G' } });
  const [, c] = await sluice.add(links('a', 'c'));
  await sluice.add(links('e'), { group: { name: 'Alone' } });
  const foldedGroups = [(await sluice.task(b)).groupId ?? 0];
  expect(await shown(sluice, { sort: 'name', foldedGroups: [] })).toEqual([
    'a',
    '[G]',
    'b',
    'd',
    'c',
    'e',
  ]);
  expect(await shown(sluice, { sort: 'name', foldedGroups })).toEqual(['a', '[G]', 'c', 'e']);
  const listing = { sort: 'name' as const, foldedGroups };
  expect(await sluice.call('rows.ids', { listing, first: 1, last: 2 })).toEqual([b, d, c]);
});

test('the list agrees with the database after any run of changes', async () => {
  const sluice = await TestEngine.start({ queuePaused: true });
  const random = seededRandom('rows');
  const ids = await sluice.add(links(...Array.from({ length: 30 }, (_, index) => `${index}`)));
  const anyId = () => ids[Math.floor(random() * ids.length)] ?? 0;
  const changes = [
    () => sluice.call('tasks.move', { selection: { ids: [anyId()] }, to: { afterId: anyId() } }),
    () => sluice.call('tasks.move', { selection: { ids: [anyId(), anyId()] }, to: 'top' }),
    () =>
      sluice.call('tasks.update', { selection: { ids: [anyId()] }, changes: { priority: 'low' } }),
    () => sluice.control('pause', anyId()),
    async () => ids.push(...(await sluice.add(links(`new${ids.length}`)))),
    async () => {
      const { id } = await sluice.call('removals.begin', { selection: { ids: [anyId()] } });
      expect(await shown(sluice)).toHaveLength(ids.length - 1);
      await sluice.call('removals.undo', { id });
    },
  ];
  for (let step = 0; step < 80; step++) {
    await changes[Math.floor(random() * changes.length)]?.();
    const stored = await sluice.tasks({ states: ['waiting', 'paused'] });
    expect(await shown(sluice)).toEqual(stored.map(({ name }) => name));
  }
});

test('a long list shows its top at once, and a large selection is acted on whole', async () => {
  const sluice = await TestEngine.start({ queuePaused: true });
  const ids = await sluice.add(links(...Array.from({ length: 6000 }, (_, index) => `${index}`)));
  const listing = { sort: 'queue' as const };
  const glance = await sluice.call('rows.glance', { listing });
  const page = await sluice.call('rows.list', { listing, offset: 0, limit: 30 });
  expect(glance).toMatchObject({ rows: page.rows, taskCount: 6000 });

  const even = ids.filter((_, index) => index % 2 === 0);
  expect(await sluice.control('pause', { ids: even })).toBe(3000);
  expect(await sluice.call('tasks.count', { selection: { ids } })).toMatchObject({
    paused: 3000,
    waiting: 3000,
  });
  await sluice.call('tasks.move', { selection: { states: ['paused'] }, to: 'top' });
  expect(await sluice.call('rows.ids', { listing, first: 0, last: 2999 })).toEqual(even);
});

test('sorting in steps gives what sorting at once does', async () => {
  const lists = fc.array(fc.nat(500), { minLength: 2000, maxLength: 9000, size: 'max' });
  const ascending = (a: number, b: number) => a - b;
  await fc.assert(
    fc.asyncProperty(lists, async (list) => {
      expect(await runSteps(sortInSteps(list, ascending))).toEqual(list.toSorted(ascending));
    }),
    { seed: 1, numRuns: 5 },
  );
});

test('counts and lists each task under its first matching category, and moves no file', async () => {
  const sluice = await TestEngine.start({ queuePaused: true });
  const counts = async () =>
    (await sluice.call('rows.categories', {}))
      .map(({ name, count }) => `${name} ${count}`)
      .join(', ');
  const [film] = await sluice.add(links('Film.MKV', 'a.tar.gz', 'disc.iso', 'mp4', 'b.pdf.exe'));
  expect(await counts()).toBe('Video 1, Music 0, Documents 0, Archives 2, Programs 1');
  expect(await shown(sluice, { category: 'Archives' })).toEqual(['a.tar.gz', 'disc.iso']);
  expect(new Set((await sluice.tasks()).map(({ dir }) => dir))).toEqual(new Set([sluice.out]));

  await sluice.call('downloads.edit', { id: film, changes: { name: 'song.mp3' } });
  await sluice.control('remove', { ids: await sluice.add(links('gone.zip')) });
  expect(await counts()).toBe('Video 0, Music 1, Documents 0, Archives 2, Programs 1');

  await sluice.set({
    categories: [
      { name: 'Elsewhere', folder: 'x', extensions: [], hosts: ['example.org'] },
      { name: 'Discs', folder: 'x', extensions: ['ISO'], hosts: ['127.0.0.1'] },
      { name: 'music', folder: 'x', extensions: ['flac'], hosts: [] },
    ],
  });
  expect(await counts()).toBe(
    'Elsewhere 0, Discs 1, music 0, Video 0, Documents 0, Archives 1, Programs 1',
  );
});
