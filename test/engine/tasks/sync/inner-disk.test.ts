import { readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MIB, readTree, seededBytes, writeTree } from '../../../support/files.ts';
import { mountSpace } from '../../../support/mount-space.ts';
import { keptVersions, SyncedFolders, visibleTree } from '../../../support/synced-folders.ts';

/** A pair with a disk mounted at `disk` on its right side. */
async function withInnerDisk(mode: 'mirror' | 'two-way', files: Record<string, string>) {
  const space = await mountSpace();
  await space.mountDisk('home');
  const plug = () => space.must('mkdir -p right/disk && mount --bind home right/disk');
  await plug();
  const pair = await SyncedFolders.synced({ mode, right: join(space.path, 'right') }, files);
  const pull = () => space.must('umount -l right/disk');
  return { pair, plug, pull, onDisk: () => readTree(join(space.path, 'home')) };
}

test.for(['mirror', 'two-way'] as const)(
  'in %s, files on a disk inside a side are replaced, moved and deleted, and an undo puts them back',
  async (mode) => {
    const before = {
      'disk/edited': 'old',
      'disk/gone/file': 'gone',
      'disk/moved': 'moves',
      z: 'z',
    };
    const { pair, onDisk } = await withInnerDisk(mode, before);
    expect(onDisk()).toEqual({ edited: 'old', 'gone/file': 'gone', moved: 'moves' });
    writeTree(pair.left, { 'disk/edited': 'newer', 'disk/new/file': 'new' });
    rmSync(join(pair.left, 'disk/gone'), { recursive: true });
    renameSync(join(pair.left, 'disk/moved'), join(pair.left, 'moved'));
    await pair.sync();
    const after = visibleTree(pair.left);
    await pair.expectSettled(after);
    expect(onDisk()).toEqual({ edited: 'newer', 'new/file': 'new' });
    expect(keptVersions(pair.right)).toEqual(['disk/edited: old', 'disk/gone/file: gone']);

    for (const expected of [before, after, before]) {
      expect(await pair.undoLatest()).toMatchObject({ state: 'done', error: null });
      expect(visibleTree(pair.right)).toEqual(expected);
    }
  },
);

test('a run that lost a disk inside a side is undone exactly once the disk is back', async () => {
  const before = { 'disk/edited': 'old', z: 'z' };
  const { pair, plug, pull, onDisk } = await withInnerDisk('mirror', before);
  // Large files share a batch, so the first ones are unrecorded until the last has arrived.
  const large = (seed: string) => seededBytes(MIB, seed);
  writeTree(pair.left, { 'disk/added': large('a'), 'disk/edited': large('e') });
  writeTree(pair.left, { 'disk/last': seededBytes(24 * MIB) });
  const id = await pair.start({}, 2 * MIB);
  const names = () => readdirSync(join(pair.right, 'disk'));
  await expect
    .poll(() => [names().includes('added'), keptVersions(pair.right)], { timeout: 60_000 })
    .toEqual([true, ['disk/edited: old']]);
  await pull();
  await pair.sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 0 } });
  expect((await pair.sluice.ended(id)).error?.code).toBe('root-changed');
  const [interrupted] = await pair.runs();
  const undo = async () => {
    const { ids } = await pair.sluice.call('sync.undo', { runId: interrupted?.id ?? 0 });
    return pair.sluice.ended(ids[0] as number);
  };

  expect((await undo()).error?.code).toBe('root-changed');
  expect((await pair.run()).error?.code).toBe('root-changed');
  expect(names()).toEqual([]);
  await plug();
  expect(await undo()).toMatchObject({ state: 'done', error: null });
  const whole = Object.entries(onDisk()).filter(([name]) => !name.endsWith('.sluice-part'));
  expect(whole).toEqual([['edited', 'old']]);
});
