import { expect, onTestFinished, test, vi } from 'vitest';
import { searchHistory, clearHistory } from '../../../../main/engine/queue/views/history-search.ts';
import { runSteps } from '../../../../main/base/async/time-slice.ts';
import { openStore } from '../../../../main/engine/core/store/store.ts';
import type { HistoryEntry } from '../../../../shared/task.ts';
import { tempFolder } from '../../../support/files.ts';

function historyOf(entries: Partial<HistoryEntry>[]) {
  const { history, sql } = openStore(tempFolder());
  onTestFinished(() => sql.close());
  const usual = {
    source: 'http://host/',
    name: 'a',
    path: null,
    error: null,
    bytes: 10,
    finishedAt: 0,
  };
  const add = (entry: Partial<HistoryEntry>) =>
    history.add({ kind: 'download', state: 'done', ...usual, ...entry });
  entries.forEach(add);
  const list = (search = '', offset = 0, limit = 10) =>
    runSteps(searchHistory(history, { search, offset, limit }));
  return Object.assign(list, { history, sql, add });
}

test('totals follow the local day, also the one on which the clocks change', async () => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  onTestFinished(() => void vi.unstubAllEnvs());
  const list = historyOf([
    { finishedAt: Date.parse('2025-10-25T23:59:59+02:00') },
    { finishedAt: Date.parse('2025-10-26T00:00:00+02:00') },
    { finishedAt: Date.parse('2025-10-26T12:00:00+01:00'), state: 'failed' },
    { finishedAt: Date.parse('2025-10-26T23:59:59+01:00') },
  ]);
  expect((await list()).days).toEqual([
    { startsAt: Date.parse('2025-10-26T00:00:00+02:00'), tasks: 3, failed: 1, bytes: 20 },
    { startsAt: Date.parse('2025-10-25T00:00:00+02:00'), tasks: 1, failed: 0, bytes: 10 },
  ]);
});

test('a search ignores case and accents, and takes wildcards literally', async () => {
  const list = historyOf(
    ['Übung.PDF', '100%.txt', '1000.txt', 'a_b', 'axb'].map((name) => ({ name })),
  );
  const found = async (search: string) => (await list(search)).entries.map(({ name }) => name);
  expect(await found('pdf ubung')).toEqual(['Übung.PDF']);
  expect(await found('ÜBUNG')).toEqual(['Übung.PDF']);
  expect(await found('100%')).toEqual(['100%.txt']);
  expect(await found('A_B host')).toEqual(['a_b']);
});

test('any page of a long search holds the right entries', async () => {
  const names = Array.from(
    { length: 7000 },
    (_, index) => `${index % 3 ? 'x' : 'wanted'}-${index}`,
  );
  const list = historyOf(names.map((name) => ({ name })));
  const wanted = names.filter((name) => name.startsWith('wanted')).reverse();
  for (const offset of [0, 660, 667, 1300, 2300, 5000]) {
    const { total, entries } = await list('wanted', offset, 50);
    expect(total).toBe(wanted.length);
    expect(entries.map(({ name }) => name)).toEqual(wanted.slice(offset, offset + 50));
  }
});

test('a repeated search sees what was added, rolled back and cleared since the last', async () => {
  const list = historyOf([{ name: 'first' }]);
  const totals = () =>
    Promise.all(['first', 'second', 'third'].map(async (word) => (await list(word)).total));
  await list.sql.committed();
  expect(await totals()).toEqual([1, 0, 0]);
  list.add({ name: 'second' });
  // Read at once, while the entry is not committed yet.
  expect([...list.history.ranges()].flatMap((range) => list.history.block(range).ids)).toEqual([
    1, 2,
  ]);
  expect(() => list.sql.write('INSERT INTO history (id) VALUES (1)')).toThrow();
  expect(await totals()).toEqual([1, 0, 0]);
  list.add({ name: 'third' });
  expect(await totals()).toEqual([1, 0, 1]);
  await runSteps(clearHistory(list.history));
  list.add({ name: 'second' });
  list.add({ name: 'second' });
  expect(await totals()).toEqual([0, 2, 0]);
});
