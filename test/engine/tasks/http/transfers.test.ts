import { readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { KIB, MIB, readTree, seededBytes, sha256, sha256Of } from '../../../support/files.ts';
import { file, rangeStart, startScripted } from '../../../support/scripted-server.ts';
import { serveFiles } from '../../../support/served-files.ts';

const content = seededBytes(24 * MIB + 17);
const hash = sha256(content);

test.each([0, 1, 512 * KIB, 512 * KIB + 1, MIB, 3 * MIB + 1])(
  'a file of %i bytes arrives right',
  async (size) => {
    const sluice = await TestEngine.start();
    const nginx = await serveFiles({ a: content.subarray(0, size) });
    const task = await sluice.download(`${nginx.url}/a`);
    expect(task).toMatchObject({ state: 'done', bytes: size, totalBytes: size });
    expect(sha256Of(task.path)).toBe(sha256(content.subarray(0, size)));
    expect(readdirSync(sluice.out)).toEqual(['a']);
  },
);

test('small files cost one request each, and share a connection', async () => {
  const sluice = await TestEngine.start({ maxTasks: 1 });
  const nginx = await serveFiles({ a: seededBytes(200 * KIB) });
  await sluice.add(Array.from({ length: 10 }, () => `${nginx.url}/a`));
  await sluice.idle();
  await expect.poll(() => nginx.requests()).toHaveLength(10);
  expect(new Set(nginx.requests().map(({ connection }) => connection)).size).toBe(1);
});

test.each([
  [undefined, 8],
  [16, 16],
])('asked for %s connections, a large file uses %i', async (connections, expected) => {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles({ a: content }, { server: 'limit_rate 1m;' });
  const id = await sluice.addOne(`${nginx.url}/a`, { connections });
  await sluice.until(id, (task) => task.connections === expected);
  expect(sha256Of((await sluice.ended(id)).path)).toBe(hash);
});

test('a connection that finishes takes over from one that lags', async () => {
  const sluice = await TestEngine.start({ connections: 2 });
  // The first answer never ends, so only a take-over can finish the file.
  const server = await startScripted((request, response) =>
    file(content, {
      headers: { etag: '"1"' },
      hangAfter: rangeStart(request) === 0 ? MIB : undefined,
    })(request, response),
  );
  const task = await sluice.download(`${server.url}/a`, { stallTimeoutMs: 86_400_000 });
  expect(sha256Of(task.path)).toBe(hash);
});

test('follows redirects, and takes a body of unknown length', async () => {
  const sluice = await TestEngine.start();
  const server =
    'location = /old { return 302 /new.txt; } location = /new.txt { ssi on; ssi_types *; }';
  const text = content.subarray(0, 2 * MIB).toString('hex');
  const nginx = await serveFiles({ 'new.txt': text }, { server });
  expect(await sluice.download(`${nginx.url}/old`)).toMatchObject({
    state: 'done',
    totalBytes: text.length,
  });
  expect(readTree(sluice.out)).toEqual({ 'new.txt': sha256(text) });
});

test('uses one connection where ranges do not work', async () => {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles({ a: content }, { server: 'max_ranges 0;' });
  expect(sha256Of((await sluice.download(`${nginx.url}/a`)).path)).toBe(hash);
  await expect.poll(() => nginx.requests()).toHaveLength(1);
});

test('refuses a certificate that it cannot trust', async () => {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles({ a: 'x' }, { tls: true });
  expect(await sluice.download(`${nginx.url}/a`)).toMatchObject({
    state: 'failed',
    error: { code: 'tls' },
  });
});

test('resumes with If-Range, and fetches only what is missing', async () => {
  const sluice = await TestEngine.start();
  const headers = { etag: '"1"' };
  const server = await startScripted(file(content, { headers, hangAfter: MIB }));
  const id = await sluice.addOne(`${server.url}/a`);
  await sluice.pauseAfter(id, 7 * MIB);
  const { segments } = await sluice.call('tasks.details', { id });
  await expect.poll(() => server.sockets.size).toBe(0);
  server.requests.length = 0;
  server.script = file(content, { headers });
  await sluice.control('resume', id);
  expect(sha256Of((await sluice.ended(id)).path)).toBe(hash);
  for (const request of server.requests) expect(request.headers['if-range']).toBe('"1"');
  const repeated = server.requests
    .map(rangeStart)
    .filter((at) => segments.some(({ start, end }) => at >= start && at < end - 16 * KIB));
  expect(repeated).toEqual([]);
});

test('records its progress while it runs', async () => {
  const sluice = await TestEngine.start();
  const server = await startScripted(file(content, { hangAfter: MIB }));
  const id = await sluice.addOne(`${server.url}/a`, { connections: 1 });
  const database = new Sqlite(join(sluice.home, 'sluice.db'), { readonly: true });
  await expect
    .poll(() => database.prepare('SELECT * FROM segments').all())
    .toEqual([{ taskId: id, start: 0, end: MIB }]);
  database.close();
});

test.each<[string, (path: string) => void]>([
  ['deleted', (path) => rmSync(path)],
  ['cut short', (path) => truncateSync(path, 100)],
  ['overwritten', (path) => writeFileSync(path, Buffer.alloc(content.length))],
])('a partial file that was %s during a pause is fetched anew', async (_, spoil) => {
  const sluice = await TestEngine.start();
  const nginx = await serveFiles({ a: content });
  const id = await sluice.addOne(`${nginx.url}/a`, { speedLimit: 4 * MIB });
  await sluice.pauseAfter(id, MIB);
  spoil(join(sluice.out, 'a.sluice-part'));
  await sluice.call('tasks.update', { selection: {}, changes: { speedLimit: 0 } });
  await sluice.control('resume', id);
  await sluice.ended(id);
  expect(readTree(sluice.out)).toEqual({ a: hash });
});
