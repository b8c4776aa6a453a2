import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { readTree, sha256, sha256Of, tempFolder, writeTree } from '../../support/files.ts';
import { startScriptedS3, type S3Quirk } from '../../support/servers/scripted-s3.ts';
import { visibleTree } from '../../support/synced-folders.ts';
import { copy, DONE, syncer, useOwnHomeFolder } from './backends.ts';

async function setUp(...bucket: Parameters<typeof startScriptedS3>) {
  useOwnHomeFolder();
  return { ...(await startScriptedS3(...bucket)), sluice: await TestEngine.start() };
}

const limitedTo =
  (prefix: string): S3Quirk =>
  ({ key, query, fail }) =>
    !(query.get('prefix') ?? key).startsWith(prefix) && fail(403, 'AccessDenied');

test.each([{}, { 'home/ann/old': 'old' }])(
  'a key limited to a prefix syncs below it: %j',
  async (content) => {
    const quirk: S3Quirk = (request) =>
      limitedTo('home/ann/')(request) ||
      // Amazon does not tell such a key whether an object is missing.
      (request.request.method === 'HEAD' &&
        !objects.has(request.key) &&
        request.fail(403, 'AccessDenied'));
    const { sluice, at, objects } = await setUp(content, quirk);
    const local = writeTree(tempFolder(), { 'd/new': 'new' });
    expect(await syncer(sluice, 'two-way', local, at('home/ann'))()).toMatchObject(DONE);
    expect(String(objects.get('home/ann/d/new'))).toBe('new');
    expect(existsSync(join(local, 'old'))).toBe('home/ann/old' in content);
  },
);

test('an object that may not be read is not taken for a missing one', async () => {
  const { sluice, at } = await setUp(
    { 'p/f': 'x' },
    ({ key, fail }) => key === 'p/f' && fail(403, 'AccessDenied'),
  );
  expect(await sluice.download(at('p/f'))).toMatchObject({ error: { code: 'permission-denied' } });
});

test.each([
  '<?xml version="1.0"?>\n<Error><Code>InternalError</Code></Error>\n',
  '<CopyObjectResult><ETag>"1"</ETag></CopyObjectResult>',
  '  ',
])('a move keeps its source when the copy only claims success: %j', async (answer) => {
  const { sluice, at, objects } = await setUp(
    { 'p/keep': 'k', 'p/gone': 'only copy' },
    ({ source, response }) => source && response.end(answer),
  );
  const task = await syncer(
    sluice,
    'mirror',
    writeTree(tempFolder(), { keep: 'k' }),
    at('p'),
  )({ allowMassDelete: true });
  expect(task.state).toBe('failed');
  expect(String(objects.get('p/gone'))).toBe('only copy');
});

test('a folder that is listed but holds nothing is empty', async () => {
  const empty = '<ListBucketResult><IsTruncated>false</IsTruncated></ListBucketResult>';
  const { sluice, at } = await setUp(
    { 'p/f': 'x', 'p/ghost/f': '' },
    ({ query, response }) => query.get('prefix') === 'p/ghost/' && response.end(empty),
  );
  expect(await sluice.download(at('p'))).toMatchObject(DONE);
  expect(readTree(sluice.out)).toEqual({ 'p/f': 'x' });
});

test('empty folders last where a key that ends in a slash becomes a file', async () => {
  const { sluice, at, objects } = await setUp(
    {},
    ({ request, key, response }) =>
      request.method === 'PUT' &&
      key.endsWith('/') &&
      objects.set(key.slice(0, -1), Buffer.alloc(0)) &&
      response.end(),
  );
  const local = writeTree(tempFolder(), { 'd/f': 'x', 'hollow/': '' });
  const sync = syncer(sluice, 'two-way', local, at('p'));
  expect(await sync()).toMatchObject(DONE);
  await sluice.restart();
  expect(await sync()).toMatchObject(DONE);
  expect(existsSync(join(local, 'hollow'))).toBe(true);
  expect(visibleTree(local)).toEqual({ 'd/f': 'x' });
  expect(['p', 'p/d', 'p/d/f'].filter((key) => objects.has(key))).toEqual(['p/d/f']);
});

test('a folder marked by an empty object without a slash is a folder, and goes with it', async () => {
  const { sluice, at, objects } = await setUp({ p: '', 'p/d': '', 'p/d/f': 'x', 'p/keep': 'k' });
  const sync = syncer(sluice, 'two-way', sluice.out, at('p'));
  writeTree(sluice.out, { keep: 'k' });
  expect(await sync()).toMatchObject(DONE);
  expect(visibleTree(sluice.out)).toEqual({ 'd/f': 'x', keep: 'k' });
  rmSync(join(sluice.out, 'd'), { recursive: true });
  expect(await sync({ allowMassDelete: true })).toMatchObject(DONE);
  expect([...objects.keys()].filter((key) => key.startsWith('p/d'))).toEqual([]);
});

test('every upload carries a checksum, as Object Lock demands, and a content type', async () => {
  const { sluice, at, requests } = await setUp({});
  const local = writeTree(tempFolder(), { 'site/index.html': '<p>' });
  expect(await copy(sluice, join(local, 'site'), at('p'))).toMatchObject(DONE);
  const puts = requests.filter(({ method }) => method === 'PUT');
  expect(puts.filter(({ headers }) => !headers['content-md5'])).toEqual([]);
  expect(puts.find(({ url }) => url?.includes('index.html'))?.headers['content-type']).toBe(
    'text/html',
  );
});

test('an archived object is named as the cause', async () => {
  const { sluice, at } = await setUp(
    { 'p/f': 'x' },
    ({ request, key, fail }) =>
      request.method === 'GET' && key === 'p/f' && fail(403, 'InvalidObjectState'),
  );
  expect((await sluice.download(at('p/f'))).error?.message).toContain('archive storage class');
});

const TEXT = 'a line\n'.repeat(500);

test.each<[string, Buffer, S3Quirk]>([
  [
    'unpacks a gzipped object unless gzip is accepted',
    gzipSync(TEXT),
    ({ request, key, response }) =>
      key === 'log' && request.headers['accept-encoding'] !== 'gzip' && response.end(TEXT),
  ],
  [
    'compresses an object if gzip is accepted',
    Buffer.from(TEXT),
    ({ request, key, response }) =>
      key === 'log' &&
      request.headers['accept-encoding'] === 'gzip' &&
      response.writeHead(200, { 'content-encoding': 'gzip', etag: 'W/"1"' }).end(gzipSync(TEXT)),
  ],
])('the stored bytes arrive from a server that %s', async (_, stored, quirk) => {
  const { sluice, at } = await setUp({ log: stored }, quirk);
  expect(sha256Of((await sluice.download(at('log'))).path)).toBe(sha256(stored));
});
