import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  MIB,
  readTree,
  seededBytes,
  sha256Of,
  tempFolder,
  writeTree,
} from '../../support/files.ts';
import { writeSparseFile } from '../../support/sparse-file.ts';

async function importFresh() {
  vi.resetModules();
  return {
    ...(await import('../../../main/base/fs/native/load.ts')),
    ...(await import('../../../main/base/fs/rename.ts')),
    ...(await import('../../../main/base/fs/space.ts')),
    ...(await import('../../../main/engine/backends/local/copy-small-files.ts')),
  };
}

describe.each(['1', '0'])('with SLUICE_NATIVE=%s', (setting) => {
  let disk: Awaited<ReturnType<typeof importFresh>>;
  beforeAll(async () => {
    vi.stubEnv('SLUICE_NATIVE', setting);
    disk = await importFresh();
  });
  afterAll(() => void vi.unstubAllEnvs());

  async function copyAll(from: string) {
    const to = tempFolder();
    const files = readdirSync(from).map((name) => {
      const { size, ctimeMs: revision } = statSync(join(from, name));
      const paths = { from: join(from, name), to: join(to, name), via: join(to, `${name}.part`) };
      return { ...paths, replaces: null, size, revision };
    });
    const outcomes = await disk.copySmallFiles(
      { groups: [{ files }], pin: undefined },
      () => undefined,
    );
    expect(outcomes.filter((outcome) => 'error' in outcome)).toEqual([]);
    return to;
  }

  test('the native calls load only when they are wanted', () => {
    expect(disk.nativeCallsIfLoaded()).toEqual({});
    expect('renameNoReplace' in disk.nativeCalls()).toBe(setting === '1');
  });

  test('a rename never replaces a file or an empty folder', () => {
    const root = writeTree(tempFolder(), { a: 'a', b: 'b', 'full/x': 'x' });
    const at = (name: string) => join(root, name);
    mkdirSync(at('empty'));
    expect(disk.renameIfFree(at('a'), at('b'))).toBe(false);
    expect(disk.renameEntryIfFree(at('full'), at('empty'))).toBe(false);
    expect(disk.renameIfFree(at('a'), at('é'))).toBe(true);
    expect(disk.renameEntryIfFree(at('full'), at('moved'))).toBe(true);
    expect(() => disk.renameIfFree(at('gone'), at('c'))).toThrow('ENOENT');
    expect(readTree(root)).toEqual({ é: 'a', b: 'b', 'moved/x': 'x' });
  });

  test('a batch of files of every size arrives whole', async () => {
    const sizes = [0, 1, 131_071, 131_072, 131_073, 2 * MIB + 1, ...Array(140).fill(10)];
    const files = sizes.map((size, index) => [index, seededBytes(size, index)]);
    const from = writeTree(tempFolder(), Object.fromEntries(files));
    expect(readTree(await copyAll(from))).toEqual(readTree(from));
  });

  test('holes at the start, in the middle and at the end stay holes', async () => {
    const from = tempFolder();
    writeSparseFile(join(from, 'image'), 12 * MIB, [MIB + 5, 7 * MIB]);
    const copy = join(await copyAll(from), 'image');
    expect(sha256Of(copy)).toBe(sha256Of(join(from, 'image')));
    expect(statSync(copy).blocks * 512).toBeLessThan(MIB);
  });

  test('reserving space leaves the file empty', () => {
    const path = join(tempFolder(), 'part');
    const descriptor = openSync(path, 'wx');
    onTestFinished(() => closeSync(descriptor));
    disk.reserveSpace({ descriptor, path }, { path, size: 5 * MIB, bytes: 5 * MIB });
    expect(readFileSync(path)).toHaveLength(0);
  });
});

// The callers fall back in silence, so only a direct call shows that a binding is right.
test("Linux's calls do what their names say", async () => {
  const native = (await importFresh()).nativeCalls();
  const root = tempFolder();
  writeSparseFile(join(root, 'a'), 4 * MIB, [MIB]);
  const [from, to] = [openSync(join(root, 'a'), 'r'), openSync(join(root, 'b'), 'wx')];
  onTestFinished(() => [from, to].forEach((descriptor) => closeSync(descriptor)));
  expect(native.nextData?.(from, 0)?.start).toBe(MIB);
  expect(native.nextData?.(from, 3 * MIB + 4096)).toBeNull();
  expect(native.copyRange?.(from, to, MIB, 4)).toBe(4);
  expect(readFileSync(join(root, 'b')).subarray(MIB).toString()).toBe('data');
  native.startWriteback?.(to, 0, 0);
  native.preallocate?.(to, 8 * MIB);
  expect(statSync(join(root, 'b')).blocks * 512).toBeGreaterThanOrEqual(8 * MIB);
  await expect(native.syncfs?.(-1)).rejects.toMatchObject({ code: 'EBADF' });
});
