import { readdirSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  MIB,
  readTree,
  seededBytes,
  sha256,
  sha256Of,
  tempFolder,
  writeTree,
} from '../../support/files.ts';
import { addCopy, BACK_ENDS, copy, DONE, engineFor, namesAt, useServer } from './backends.ts';

/** More than the buffers between the two ends hold, so that a stop does come half way. */
const LARGE = seededBytes(48 * MIB);
const TREE = {
  'tree/a b%20#+.txt': 'odd',
  'tree/empty': '',
  'tree/hollow/': '',
  'tree/папка/deep/file.bin': seededBytes(2 * MIB + 1),
};

const largeFile = (): string => join(writeTree(tempFolder(), { 'large.bin': LARGE }), 'large.bin');

describe.each(BACK_ENDS)('$name', (backEnd) => {
  const server = useServer(backEnd.start);

  test('a tree goes up, across and down unchanged, and a second copy moves nothing', async () => {
    const { sluice, folder } = await engineFor(server());
    const local = writeTree(tempFolder(), TREE);
    utimesSync(join(local, 'tree/empty'), 1e9, 1e9);
    expect(await copy(sluice, join(local, 'tree'), `${folder}/new/place`)).toMatchObject({
      ...DONE,
      path: `${folder}/new/place/tree`,
    });
    expect(await copy(sluice, join(local, 'tree'), `${folder}/new/place`)).toMatchObject({
      ...DONE,
      notice: 'Already there: 3 files.',
    });
    expect(await copy(sluice, `${folder}/new/place/tree`, `${folder}/other`)).toMatchObject(DONE);
    expect(await sluice.download(`${folder}/other/tree`)).toMatchObject(DONE);
    expect(readTree(sluice.out)).toEqual(readTree(local));
    expect(readdirSync(join(sluice.out, 'tree/hollow'))).toEqual([]);
    expect(statSync(join(sluice.out, 'tree/hollow')).mtimeMs).toBeGreaterThan(1e12);
  });

  test('a wrong login fails at once, and says so', async () => {
    const { sluice, folder } = await engineFor(server());
    await sluice.call('locations.save', {
      name: 'srv',
      ...server().location,
      ...server().wrongLogin,
      replace: true,
    });
    const task = await sluice.download(`${folder}/file`, { retry: { retries: 1000 } });
    expect(task).toMatchObject({
      state: 'failed',
      error: { code: 'auth-required', retryable: false },
    });
  });

  test('an upload and a download survive the death of the server', async () => {
    const { sluice, folder } = await engineFor(server());
    const killHalfWay = async (
      id: number,
      namesMeanwhile: () => Promise<string[]> | string[],
    ): Promise<void> => {
      await sluice.until(id, ({ bytes }) => bytes > MIB);
      await server().kill();
      await sluice.set({ speedLimit: 0 });
      const failed = await sluice.ended(id);
      await server().restart();
      expect(failed).toMatchObject({ state: 'failed', error: { retryable: true } });
      expect(await namesMeanwhile()).not.toContain('large.bin');
      await sluice.control('retry', id);
      expect(await sluice.ended(id)).toMatchObject({ ...DONE, bytes: LARGE.length });
    };
    await sluice.set({ speedLimit: 2 * MIB });
    await killHalfWay(await addCopy(sluice, largeFile(), folder), () => namesAt(sluice, folder));
    expect(await namesAt(sluice, folder)).toEqual(['large.bin']);
    await sluice.set({ speedLimit: 2 * MIB });
    await killHalfWay(await sluice.addOne(`${folder}/large.bin`), () => readdirSync(sluice.out));
    expect(readTree(sluice.out)).toEqual({ 'large.bin': sha256(LARGE) });
  });

  test('a paused upload goes on after a restart', async () => {
    const { sluice, folder } = await engineFor(server());
    await sluice.set({ speedLimit: 16 * MIB });
    const id = await addCopy(sluice, largeFile(), folder);
    expect(await sluice.pauseAfter(id, 25 * MIB)).toMatchObject({ state: 'paused' });
    await sluice.set({ speedLimit: 1024 });
    await sluice.restart();
    await sluice.control('resume', id);
    // At this speed, only a resumed upload can be that far.
    if (backEnd.resumesUploads)
      await sluice.until(id, (task) => task.phase === 'transferring' && task.bytes >= 8 * MIB);
    await sluice.set({ speedLimit: 0 });
    expect(await sluice.ended(id)).toMatchObject(DONE);
    expect(await namesAt(sluice, folder)).toEqual(['large.bin']);
    expect(sha256Of((await sluice.download(`${folder}/large.bin`)).path)).toBe(sha256(LARGE));
  });

  test('a cancelled upload leaves nothing', async () => {
    const { sluice, folder } = await engineFor(server());
    const id = await addCopy(sluice, largeFile(), folder, { speedLimit: 2 * MIB });
    await sluice.until(id, ({ bytes }) => bytes > MIB);
    await sluice.control('cancel', id);
    expect(await sluice.until(id, ({ path }) => path === null)).toMatchObject({
      state: 'cancelled',
      notice: null,
    });
    expect(await namesAt(sluice, folder)).toEqual([]);
  });

  test('a server that falls silent is a timeout', async () => {
    const { sluice, folder } = await engineFor(server());
    expect(await sluice.call('locations.test', { address: 'srv:' })).toMatchObject({ ok: true });
    server().freeze();
    const task = await sluice.download(`${folder}/file`, { stallTimeoutMs: 300 });
    await server().kill();
    await server().restart();
    expect(task).toMatchObject({ state: 'failed', error: { code: 'timeout', retryable: true } });
  });
});
