import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { MIB, readTree, seededBytes, sha256, tempFolder, writeTree } from '../../support/files.ts';
import {
  FILES,
  startScriptedNextcloud,
  UPLOADS,
} from '../../support/servers/scripted-nextcloud.ts';
import { addCopy, copy, DONE, syncer } from './backends.ts';

const LARGE = seededBytes(24 * MIB);
const largeFile = (): string => join(writeTree(tempFolder(), { large: LARGE }), 'large');

async function setUp(...options: Parameters<typeof startScriptedNextcloud>) {
  const server = await startScriptedNextcloud(...options);
  const contentOf = (path: string) =>
    server.nodes.get(`${FILES}/${path}`)?.content ?? Buffer.alloc(0);
  return { ...server, contentOf, sluice: await TestEngine.start() };
}

async function pausedUpload() {
  const server = await setUp();
  const { sluice } = server;
  await sluice.set({ speedLimit: 10 * MIB });
  const id = await addCopy(sluice, largeFile(), server.address);
  await sluice.pauseAfter(id, 11 * MIB);
  await sluice.set({ speedLimit: 0 });
  await sluice.restart();
  expect(server.childrenOf(FILES)).toEqual([]);
  expect(server.childrenOf(UPLOADS)).toHaveLength(1);
  return { ...server, id };
}

test.each([false, true])(
  'a paused upload goes on from its last chunk, unless that has expired: %s',
  async (isExpired) => {
    const { sluice, id, nodes, requests, contentOf, childrenOf } = await pausedUpload();
    for (const path of isExpired ? nodes.keys() : [])
      if (path.startsWith(`${UPLOADS}/`)) nodes.delete(path);
    await sluice.control('resume', id);
    expect(await sluice.ended(id)).toMatchObject(DONE);
    expect(sha256(contentOf('large'))).toBe(sha256(LARGE));
    expect(
      requests.filter(({ method, url }) => method === 'PUT' && url?.endsWith('/00001')),
    ).toHaveLength(isExpired ? 2 : 1);
    expect(childrenOf(UPLOADS)).toEqual([]);
  },
);

test('a cancelled upload leaves no chunks', async () => {
  const { sluice, id, childrenOf } = await pausedUpload();
  await sluice.control('cancel', id);
  await expect.poll(() => childrenOf(UPLOADS)).toEqual([]);
});

test.each([FILES, '/remote.php/webdav'])(
  'a replaced file keeps its id, and so its shares, below %s',
  async (top) => {
    const { sluice, address, nodes, contentOf } = await setUp();
    const local = writeTree(tempFolder(), { shared: 'first' });
    const sync = syncer(sluice, 'mirror', local, address.replace(FILES, top));
    expect(await sync()).toMatchObject(DONE);
    const id = nodes.get(`${FILES}/shared`)?.id;
    for (const shared of ['the second', '']) {
      writeTree(local, { shared });
      expect(await sync({ allowMassDelete: true })).toMatchObject(DONE);
      expect([nodes.get(`${FILES}/shared`)?.id, String(contentOf('shared'))]).toEqual([id, shared]);
    }
    const versions = [...nodes].filter(
      ([path, { content }]) => path.includes('/versions/') && path.endsWith('/shared') && content,
    );
    expect(versions.map(([, { content }]) => String(content)).sort()).toEqual([
      'first',
      'the second',
    ]);
  },
);

test('a server that takes no chunks gets the file whole', async () => {
  const { sluice, address, contentOf } = await setUp({
    quirk: ({ url }, response) => url?.startsWith(UPLOADS) && response.writeHead(404).end(),
  });
  expect(await copy(sluice, largeFile(), address)).toMatchObject(DONE);
  expect(sha256(contentOf('large'))).toBe(sha256(LARGE));
});

test('a WebDAV listing that comes in pages is read to its end', async () => {
  const { sluice, address } = await setUp({ pageSize: 2 });
  const local = writeTree(tempFolder(), {
    'd/1': '1',
    'd/2': '2',
    'd/3': '3',
    'd/4': '4',
    'd/5': '5',
  });
  expect(await copy(sluice, join(local, 'd'), address)).toMatchObject(DONE);
  expect(await sluice.download(`${address}/d`)).toMatchObject(DONE);
  expect(readTree(sluice.out)).toEqual(readTree(local));
});

test.each<[string, (destination: string) => number | false, string | undefined]>([
  ['takes only a path', (destination) => !destination.startsWith('/') && 502, undefined],
  ['always answers 502', () => 502, 'reverse proxy'],
  ['forbids it', () => 405, 'must allow renaming'],
])(
  'an upload finishes, or names the cause, where the server %s for MOVE',
  async (_, statusFor, cause) => {
    const { sluice, address, childrenOf } = await setUp({
      quirk({ method, headers }, response) {
        const status = method === 'MOVE' && statusFor(String(headers.destination));
        return status && response.writeHead(status).end();
      },
    });
    const task = await copy(sluice, join(writeTree(tempFolder(), { f: 'x' }), 'f'), address);
    expect(task).toMatchObject(
      cause ? { error: { message: expect.stringContaining(cause) } } : DONE,
    );
    expect(childrenOf(FILES)).toEqual(cause ? [] : [`${FILES}/f`]);
  },
);
