import { readFileSync, rmSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readTree, sha256, sha256Of } from '../support/files.ts';
import { LARGE_FILE, PAUSED_AT } from './fixture-server.ts';
import type { Installation } from './installation.ts';
import { RELEASES } from './releases.ts';
import { listings } from './surface.ts';
import { FILM, writeDated } from './user-history.ts';

const CONFLICT_COPY = /^report \(conflict .+\)\.txt$/;
const SYNCED = {
  'report.txt': 'Report from the laptop',
  'the conflict copy': 'Report from the drive',
  'todo.txt': 'Second todo.txt',
  'new.txt': 'Added on the drive',
  'steady.txt': 'First steady.txt',
  'private.txt': 'Only for me',
  'Ideas/tea.txt': 'First Ideas/café.txt',
};

function filesIn(user: Installation, folder: string): Record<string, string> {
  const files = Object.entries(readTree(user.path(folder)))
    .filter(([path]) => !path.startsWith('.sluice/'))
    .map(([path, text]) => [path.replace(CONFLICT_COPY, 'the conflict copy'), text]);
  return Object.fromEntries(files);
}

function without(files: Record<string, string>, name: string): Record<string, string> {
  return Object.fromEntries(Object.entries(files).filter(([path]) => path !== name));
}

function expectBothSides(user: Installation, files: Record<string, string>): void {
  expect(filesIn(user, 'drive')).toEqual(files);
  expect(filesIn(user, 'laptop')).toEqual({ ...files, 'scratch.tmp': 'Excluded' });
}

describe.each(RELEASES)('what release $version stored', ({ recorded, upgrade }) => {
  test('settings, tasks, logins, locations, pairs, runs, versions and conflicts are all there', async () => {
    expect(await listings(await upgrade())).toMatchObject(recorded.listings);
  });

  test('a paused download continues where it stopped, with the saved login', async () => {
    const user = await upgrade();
    expect(await user.json('resume', '3')).toMatchObject([{ state: 'done' }]);
    expect(sha256Of(user.path('downloads/large.bin'))).toBe(sha256(LARGE_FILE));
    expect(Object.keys(filesIn(user, 'downloads')).sort()).toEqual(['large.bin', 'small.txt']);
    // A resume may fetch a little again, to compare it with what it has.
    expect(Math.min(...user.server.rangeStarts)).toBeGreaterThan(PAUSED_AT / 2);
  });

  test('a paused copy finishes, and leaves no partial file', async () => {
    const user = await upgrade();
    expect(await user.json('copy', 'videos', 'stick')).toMatchObject([{ id: 4, state: 'done' }]);
    expect(filesIn(user, 'stick')).toEqual({
      'videos/a.txt': 'Copied before the pause.',
      'videos/film.bin': sha256(FILM),
    });
  });

  test('the command that was interrupted continues its download', async () => {
    const user = await upgrade();
    const get = await user.json('get', '-d', 'downloads', user.url('large.bin'));
    expect(get).toMatchObject([{ id: 3, state: 'done' }]);
  });

  test('a saved location logs in with its saved password', async () => {
    const user = await upgrade();
    expect(await user.json('location', 'ls', 'nas')).toMatchObject([{ name: 'a.txt', size: 3 }]);
  });

  test('folders that were in sync need no work, and keep their versions', async () => {
    const user = await upgrade();
    await user.run(['sync', 'notes']);
    await user.run('sync photos backup --mode mirror --keep-versions forever'.split(' '));
    expectBothSides(user, SYNCED);
    const after = await listings(user);
    for (const command of ['runs', 'versions notes', 'versions photos backup', 'conflicts notes'])
      expect(after[command], command).toMatchObject(recorded.listings[command]);
  });

  test('the baseline tells a deletion from a new file, and the new run can be undone', async () => {
    const user = await upgrade();
    rmSync(user.path('drive/steady.txt'));
    writeDated(user.path('drive/todo.txt'), 'Third todo.txt', 5);
    await user.run(['sync', 'notes']);
    expectBothSides(user, { ...without(SYNCED, 'steady.txt'), 'todo.txt': 'Third todo.txt' });

    await user.run(['undo', 'notes']);
    expect(filesIn(user, 'laptop')).toEqual({ ...SYNCED, 'scratch.tmp': 'Excluded' });
    expect(statSync(user.path('drive/private.txt')).mode & 0o777).toBe(0o600);
  });

  test('a run that the release made can be undone', async () => {
    const user = await upgrade();
    await user.run(['undo', 'notes']);
    expect(filesIn(user, 'laptop')).not.toHaveProperty(['new.txt']);
    expect(filesIn(user, 'drive')).toEqual({
      ...without(SYNCED, 'Ideas/tea.txt'),
      'Ideas/café.txt': 'First Ideas/café.txt',
      'todo.txt': 'First todo.txt',
      'old.txt': 'First old.txt',
    });
    await user.run(['undo', 'photos', 'backup']);
    expect(filesIn(user, 'backup')).toEqual({ '2025/a.jpg': 'First a', '2025/b.jpg': 'First b' });
  });

  test('a kept version can be restored, and the conflict settled', async () => {
    const user = await upgrade();
    await user.run(['versions', 'notes', '--restore', 'old.txt']);
    expect(readFileSync(user.path('drive/old.txt'), 'utf8')).toBe('First old.txt');

    await user.run(['conflicts', 'notes', '--settle', 'report.txt', '--keep', 'B']);
    await user.run(['sync', 'notes']);
    expect(await user.json('conflicts', 'notes')).toEqual([]);
    expectBothSides(user, {
      ...without(SYNCED, 'the conflict copy'),
      'report.txt': 'Report from the drive',
      'old.txt': 'First old.txt',
    });
  });

  test('another disk in the place of a side is refused', async () => {
    const user = await upgrade();
    rmSync(user.path('drive'), { recursive: true });
    writeDated(user.path('drive/other.txt'), 'Another disk', 5);
    const { status, stdout } = await user.start(['sync', 'notes', '--json']).ended;
    expect([status, JSON.parse(stdout).error.code]).toEqual([1, 'root-changed']);
    expect(filesIn(user, 'laptop')).toEqual({ ...SYNCED, 'scratch.tmp': 'Excluded' });
  });
});
