import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { forEachLimited } from '../../../main/base/async/concurrency.ts';
import { createFolderAt, openLocation } from '../../../main/engine/backends/open.ts';
import type { Entry, Location, StagedFile } from '../../../main/engine/backends/location.ts';
import { MIB, seededBytes, sha256, tempFolder } from '../../support/files.ts';
import { BACK_ENDS, engineFor, useServer, type BackEnd } from './backends.ts';
import { bareServices } from './bare-services.ts';

const { signal } = new AbortController();
const TIME = Date.UTC(2021, 2, 4, 5, 6, 7);
const ODD_NAMES = [
  'two  spaces.txt',
  ' leading space',
  'trailing space ',
  '100%',
  '%41%2F',
  '#hash?query=1&a',
  'a+b',
  'quote\'"<>&amp;',
  '-option',
  '.hidden',
  '*[a]{b}',
  'a;type=i',
  'файл 文件 ملف 🙂',
  'e\u0301',
];

function stage(
  location: Location,
  path: string,
  size: number,
  resume?: unknown,
): Promise<StagedFile> {
  return location.stage(
    { path, via: `${path}.part`, size, mtimeMs: TIME, mode: 0o640, resume },
    signal,
  );
}

async function put(
  location: Location,
  path: string,
  content: string | Buffer,
  replace = false,
): Promise<boolean> {
  const bytes = Buffer.from(content);
  const file = await stage(location, path, bytes.length);
  if (bytes.length > 0) await file.write(bytes);
  await file.seal();
  return file.publish(replace).finally(() => file.close());
}

async function get(location: Location, path: string, offset = 0): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of location.read(path, offset, signal)) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

async function entriesIn(location: Location, folder = ''): Promise<Entry[]> {
  const [listing] = await location.list([folder], signal);
  if (!Array.isArray(listing)) throw new Error(listing?.message);
  return listing;
}

const namesIn = async (location: Location, folder = '') =>
  (await entriesIn(location, folder)).map(({ name }) => name).sort();

/** `open` gives a new empty folder, and where that is on this machine if it is anywhere. */
function conformsToContract(
  open: () => Promise<{ location: Location; onDisk: string | undefined }>,
  { resumesUploads, lacks = [], refuses }: Omit<BackEnd, 'name' | 'start'>,
): void {
  test('keeps odd names of files and folders, and their content', async () => {
    const { location } = await open();
    const refused = ODD_NAMES.filter((name) => refuses?.test(name));
    for (const name of refused) {
      await expect(location.makeFolder(name, signal)).rejects.toMatchObject({
        code: 'invalid-name',
      });
    }
    const names = ODD_NAMES.filter(
      (name) =>
        !refused.includes(name) && !(location.capabilities.hidesDotNames && name.startsWith('.')),
    );
    for (const name of names) {
      await location.makeFolder(name, signal);
      expect(await put(location, `${name}/${name}`, name)).toBe(true);
      expect(await namesIn(location, name)).toEqual([name]);
      expect(String(await get(location, `${name}/${name}`))).toBe(name);
    }
    expect(await namesIn(location)).toEqual(names.toSorted());
  });

  test('keeps empty files and empty folders', async () => {
    const { location } = await open();
    await put(location, 'file', '');
    await location.makeFolder('folder', signal);
    await location.makeFolder('folder', signal);
    expect(await location.stat('file', signal)).toMatchObject({ kind: 'file', size: 0 });
    expect(await location.stat('folder', signal)).toMatchObject({ kind: 'folder' });
    expect(await get(location, 'file')).toHaveLength(0);
    expect(await namesIn(location, 'folder')).toEqual([]);
    await expect(location.makeFolder('file', signal)).rejects.toMatchObject({
      name: 'SluiceError',
    });
  });

  test('lists a file just as stat sees it, with its time where times can be set', async () => {
    const { location } = await open();
    await put(location, 'file', 'content');
    const [listed] = await entriesIn(location);
    expect(listed).toEqual(await location.stat('file', signal));
    expect(listed).toMatchObject({ name: 'file', kind: 'file', size: 7 });
    if (location.capabilities.setsTimes) expect(listed?.mtimeMs).toBeCloseTo(TIME);
    else expect(listed?.mtimeMs).toBeGreaterThanOrEqual(TIME);
  });

  test('tells what is missing from what is empty', async () => {
    const { location } = await open();
    expect(await location.stat('none', signal)).toBeNull();
    expect(await location.stat('none/below', signal)).toBeNull();
    const [listing] = await location.list(['none'], signal);
    expect(listing).toMatchObject({ message: expect.stringContaining('none') });
    await expect(get(location, 'none')).rejects.toMatchObject({ code: 'not-found' });
  });

  test('lists 2,500 entries in one folder', async () => {
    const { location, onDisk } = await open();
    const names = Array.from({ length: 2500 }, (_, index) => `file ${index}`);
    await location.makeFolder('many', signal);
    await forEachLimited(names, 8, async (name) => {
      if (onDisk) writeFileSync(join(onDisk, 'many', name), '');
      else await put(location, `many/${name}`, '', true);
    });
    expect(await namesIn(location, 'many')).toEqual(names.toSorted());
  }, 600_000);

  test('reads from any offset, and is fit for more after a read that was left', async () => {
    const { location } = await open();
    const content = seededBytes(3 * MIB + 17);
    await put(location, 'file', content);
    for await (const chunk of location.read('file', 0, signal)) if (chunk.length > 0) break;
    for (const offset of [0, 1, MIB + 3, content.length - 1])
      expect(sha256(await get(location, 'file', offset))).toBe(sha256(content.subarray(offset)));
  });

  test('gives a file its name only when it is whole, and can drop it instead', async () => {
    const { location } = await open();
    const file = await stage(location, 'file', 20 * MIB);
    await file.write(seededBytes(12 * MIB));
    const resume = await file.flush();
    expect(await location.stat('file', signal)).toBeNull();
    await file.close();
    await location.unstage({ path: 'file', via: 'file.part', resume });
    await location.unstage({ path: 'never', via: 'never.part' });
    expect(await namesIn(location)).toEqual([]);
  });

  test('finishes an upload that an earlier run began', async () => {
    const { location } = await open();
    const content = seededBytes(34 * MIB + 5);
    const first = await stage(location, 'file', content.length);
    // In pieces, so that most has left the buffers and reached the server when it is cut off.
    for (let at = 0; at < 33 * MIB; at += MIB) await first.write(content.subarray(at, at + MIB));
    const resume = JSON.parse(JSON.stringify(await first.flush())) as unknown;
    await first.close();

    const second = await stage(location, 'file', content.length, resume);
    if (resumesUploads) expect(second.offset).toBeGreaterThan(0);
    await second.write(content.subarray(second.offset));
    await second.seal();
    expect(await second.publish(false).finally(() => second.close())).toBe(true);
    expect(sha256(await get(location, 'file'))).toBe(sha256(content));
    expect(await namesIn(location)).toEqual(['file']);
  });

  test('replaces a file only when told to', async () => {
    const { location } = await open();
    await put(location, 'file', 'first');
    expect(await put(location, 'file', 'second')).toBe(false);
    expect(String(await get(location, 'file'))).toBe('first');
    expect(await put(location, 'file', 'third', true)).toBe(true);
    expect(String(await get(location, 'file'))).toBe('third');
  });

  test('moves files and folders, but never onto a name that is taken', async () => {
    const { location } = await open();
    await location.makeFolder('old', signal);
    await put(location, 'a %+#', 'a');
    await put(location, 'b', 'b');
    expect(await location.move('a %+#', 'b', signal)).toBe(false);
    expect(await location.move('a %+#', 'old', signal)).toBe(false);
    expect(await location.move('a %+#', 'old/c %+#', signal)).toBe(true);
    expect(await location.move('old', 'new', signal)).toBe(true);
    expect(await namesIn(location)).toEqual(['b', 'new']);
    expect(String(await get(location, 'new/c %+#'))).toBe('a');
    expect(String(await get(location, 'b'))).toBe('b');
  });

  test('removes a folder only once it is empty', async () => {
    const { location } = await open();
    await location.makeFolder('folder', signal);
    await put(location, 'folder/.file', 'kept');
    await expect(location.remove('folder', 'folder', signal)).rejects.toMatchObject({
      name: 'SluiceError',
    });
    expect(String(await get(location, 'folder/.file'))).toBe('kept');
    await location.remove('folder/.file', 'file', signal);
    expect(await location.stat('folder/.file', signal)).toBeNull();
    // Such a server can never show that a folder is empty.
    if (location.capabilities.hidesDotNames) return;
    await location.remove('folder', 'folder', signal);
    expect(await namesIn(location)).toEqual([]);
  });

  test('keeps a link as a link, or says that it cannot', async () => {
    const { location } = await open();
    const link: Entry = {
      name: 'link',
      kind: 'link',
      size: 0,
      mtimeMs: TIME,
      linkTarget: '../some where',
    };
    const making = location.makeLink('link', link, signal);
    if (!location.capabilities.links || lacks.includes('links'))
      return expect(making).rejects.toMatchObject({ code: 'unsupported' });
    await making;
    expect(await entriesIn(location)).toMatchObject([
      { kind: 'link', linkTarget: '../some where' },
    ]);
  });
}

describe('the local disk', () => {
  conformsToContract(
    async () => {
      const onDisk = tempFolder();
      return { onDisk, location: await openLocation(onDisk, bareServices(tempFolder())) };
    },
    { resumesUploads: true },
  );
});

describe.each(BACK_ENDS)('$name', (backEnd) => {
  const server = useServer(backEnd.start);
  conformsToContract(async () => {
    const { sluice, folder, name } = await engineFor(server());
    await sluice.engine.close();
    const services = bareServices(sluice.home);
    await createFolderAt(folder, services, signal);
    const { root } = server();
    return { location: await openLocation(folder, services), onDisk: root && join(root, name) };
  }, backEnd);
});
