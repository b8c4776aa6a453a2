import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { KIB, MIB, readTree, seededBytes, sha256 } from '../../../support/files.ts';
import { pausedDownload } from '../../../support/paused-download.ts';
import { file, rangeStart, startScripted, type Script } from '../../../support/scripted-server.ts';
import { serveFiles } from '../../../support/served-files.ts';

const [older, newer] = [seededBytes(4 * MIB, 'older'), seededBytes(4 * MIB, 'newer')];
const MONDAY = 'Mon, 02 Jan 2023 00:00:00 GMT';
const TUESDAY = 'Tue, 03 Jan 2023 00:00:00 GMT';

const VALIDATORS = [
  ['a new ETag', { etag: '"1"' }, { etag: '"2"' }],
  ['a new date', { 'last-modified': MONDAY }, { 'last-modified': TUESDAY }],
  ['the same date', { 'last-modified': MONDAY }, { 'last-modified': MONDAY }],
  ['the same weak ETag', { etag: 'W/"1"' }, { etag: 'W/"1"' }],
  ['no validator', {}, {}],
] as const;

const ignoringIfRange =
  (script: Script): Script =>
  (request, response) => {
    delete request.headers['if-range'];
    return script(request, response);
  };

test.each([...VALIDATORS, ['the same strong ETag', { etag: '"1"' }, { etag: '"1"' }] as const])(
  'a file that changed during a pause, with %s, starts again and says so',
  async (_, before, after) => {
    const { sluice, server, goOn } = await pausedDownload(older, before);
    server.script = ignoringIfRange(file(newer, { headers: after }));
    expect(await goOn()).toMatchObject({
      state: 'done',
      notice: expect.stringContaining('started again'),
    });
    expect(readTree(sluice.out)).toEqual({ 'a.bin': sha256(newer) });
  },
);

test.each([
  ['shorter than what had arrived', 100 * KIB],
  ['longer', 5 * MIB],
])('a file that became %s starts again', async (_, size) => {
  const { sluice, server, goOn } = await pausedDownload(older, {});
  const resized = Buffer.concat([older, newer]).subarray(0, size);
  server.script = file(resized);
  await goOn();
  expect(readTree(sluice.out)).toEqual({ 'a.bin': sha256(resized) });
});

test.each(VALIDATORS)(
  'a file that changes between segments, with %s, is never mixed',
  async (_, before, after) => {
    const sluice = await TestEngine.start();
    const server = await startScripted((request, response) => {
      server.script = ignoringIfRange(file(newer, { headers: after }));
      file(older, { headers: before, hangAfter: 300 * KIB })(request, response);
    });
    expect(await sluice.download(`${server.url}/a.bin`)).toMatchObject({
      notice: expect.stringContaining('started again'),
    });
    expect(readTree(sluice.out)).toEqual({ 'a.bin': sha256(newer) });
  },
);

test('a file that is different in every answer comes whole from one of them', async () => {
  const sluice = await TestEngine.start();
  const versions: string[] = [];
  const server = await startScripted((request, response) => {
    const content = seededBytes(2 * MIB, versions.length);
    file(content, { headers: { etag: `"${versions.push(sha256(content))}"` } })(request, response);
  });
  await sluice.download(`${server.url}/a.bin`);
  expect(versions).toContain(readTree(sluice.out)['a.bin']);
});

test('a file that is replaced on a real nginx during a pause starts again', async () => {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles({ a: older });
  const id = await sluice.addOne(`${nginx.url}/a`, { speedLimit: 2 * MIB });
  await sluice.pauseAfter(id, 500 * KIB);
  writeFileSync(join(nginx.root, 'a'), newer);
  utimesSync(join(nginx.root, 'a'), 1e9, 1e9);
  await sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 0 } });
  await sluice.control('resume', id);
  await sluice.ended(id);
  expect(readTree(sluice.out)).toEqual({ a: sha256(newer) });
});

const PAGE = '<!doctype html><title>Sign in</title><form></form>';
const EXPIRIES: [string, Script][] = [
  [
    'a sign-in page',
    (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE),
  ],
  ['a page with no type', (_, response) => response.end(PAGE)],
  [
    'a JSON error',
    (_, response) =>
      response.writeHead(200, { 'content-type': 'application/json' }).end('{"error":"expired"}'),
  ],
  [
    'a redirect to a sign-in page',
    (request, response) =>
      request.url === '/login'
        ? file(Buffer.from(PAGE), { headers: { 'content-type': 'text/html' } })(request, response)
        : response.writeHead(302, { location: '/login' }).end(),
  ],
  ['403', (_, response) => response.writeHead(403).end(PAGE)],
  ['410', (_, response) => response.writeHead(410).end()],
];

test.each(EXPIRIES)(
  'a resumed link that gives %s has expired, and a new link continues it',
  async (_, expiry) => {
    const { sluice, server, id, goOn } = await pausedDownload(older, { etag: '"1"' });
    server.script = expiry;
    expect(await goOn()).toMatchObject({
      state: 'failed',
      bytes: MIB,
      error: { code: 'link-expired' },
    });
    expect(readdirSync(sluice.out)).toEqual(['a.bin.sluice-part']);

    const fresh = await startScripted(file(older, { headers: { etag: '"elsewhere"' } }));
    await sluice.call('downloads.edit', { id, changes: { urls: [`${fresh.url}/b?token=2`] } });
    expect(await goOn()).toMatchObject({
      state: 'done',
      source: `${fresh.url}/b?token=2`,
      notice: null,
    });
    expect(readTree(sluice.out)).toEqual({ 'a.bin': sha256(older) });
    const wholeStarts = fresh.requests.filter(({ headers }) => headers.range === 'bytes=0-');
    expect(wholeStarts).toEqual([]);
    expect(fresh.requests.map(rangeStart)).toContain(MIB - 4 * KIB);
  },
);

test.each([
  ['other bytes', newer],
  ['another size', older.subarray(0, -1)],
])('a new link to a file with %s is refused, and the partial file is kept', async (_, other) => {
  const { sluice, id, goOn } = await pausedDownload(older, { etag: '"1"' });
  const wrong = await startScripted(file(other, { headers: { etag: '"1"' } }));
  await sluice.call('downloads.edit', { id, changes: { urls: [`${wrong.url}/a.bin`] } });
  expect(await goOn()).toMatchObject({
    state: 'failed',
    bytes: MIB,
    error: { message: expect.stringContaining('different file') },
  });

  const right = await startScripted(file(older));
  await sluice.call('downloads.edit', { id, changes: { urls: [`${right.url}/a.bin`] } });
  await goOn();
  expect(readTree(sluice.out)).toEqual({ 'a.bin': sha256(older) });
});
