import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { KIB, MIB, readTree, seededBytes, sha256 } from '../../../support/files.ts';
import type { Nginx } from '../../../support/nginx.ts';
import { file, startScripted, type Script } from '../../../support/scripted-server.ts';
import { serveFiles } from '../../../support/served-files.ts';

const content = seededBytes(12 * MIB);
const whole = { a: sha256(content) };
const checksum = { algorithm: 'sha256', hex: sha256(content) } as const;
const limited = (rate: string, body = content) =>
  serveFiles({ a: body }, { server: `limit_rate ${rate};` });
const sent = (nginx: Nginx) => nginx.requests().reduce((sum, { bodyBytes }) => sum + bodyBytes, 0);

test('most of the file comes from the faster mirror', async () => {
  const sluice = await TestEngine.start();
  const [slow, fast] = [await limited('100k'), await limited('2m')];
  await sluice.download({ url: `${slow.url}/a`, mirrors: [`${fast.url}/a`] });
  expect(readTree(sluice.out)).toEqual(whole);
  await expect.poll(() => sent(fast)).toBeGreaterThan(content.length / 2);
});

test.each<[string, Script]>([
  ['hangs', () => undefined],
  ['has no such file', (_, response) => response.writeHead(404).end()],
  ['drops every connection', (request) => request.socket.destroy()],
  ['dies in the middle', file(content, { hangAfter: 100 * KIB })],
])('a first link that %s does not hold up its mirror', async (_, script) => {
  const sluice = await TestEngine.start({ stallTimeoutMs: 86_400_000 });
  const [bad, good] = [await startScripted(script), await serveFiles({ a: content })];
  await sluice.download({ url: `${bad.url}/a`, mirrors: [`${good.url}/a`] });
  expect(readTree(sluice.out)).toEqual(whole);
});

test.each([
  ['other bytes', seededBytes(content.length, 'other')],
  ['another size', content.subarray(1)],
])('a mirror with %s is dropped', async (_, other) => {
  const sluice = await TestEngine.start();
  const [right, wrong] = [await limited('1m'), await serveFiles({ a: other })];
  const { id } = await sluice.download({ url: `${right.url}/a`, mirrors: [`${wrong.url}/a`] });
  expect(readTree(sluice.out)).toEqual(whole);
  const { log } = await sluice.call('tasks.details', { id });
  expect(log.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('different file'),
  );
});

test('with a checksum, a mirror that differs only in a few bytes cannot spoil the file', async () => {
  const spoiled = Buffer.from(content);
  for (let at = 100 * KIB; at < content.length; at += 256 * KIB) spoiled.fill(0, at, at + 4);
  const sluice = await TestEngine.start();
  const [right, wrong] = [await limited('1m'), await serveFiles({ a: spoiled })];
  await sluice.download({ url: `${wrong.url}/a`, mirrors: [`${right.url}/a`], checksum });
  expect(readTree(sluice.out)).toEqual(whole);
});

test('only a piece that fails its hash is fetched again', async () => {
  const hashes = Array.from({ length: 12 }, (_, index) =>
    createHash('sha1')
      .update(content.subarray(index * MIB, (index + 1) * MIB))
      .digest('hex'),
  );
  const sluice = await TestEngine.start({ connections: 1 });
  const server = await startScripted((request, response) => {
    server.script = file(content, { headers: { etag: '"1"' } });
    file(Buffer.from(content).fill(0, 5 * MIB + 9, 5 * MIB + 20), { headers: { etag: '"1"' } })(
      request,
      response,
    );
  });
  await sluice.download({
    url: `${server.url}/a`,
    pieces: { algorithm: 'sha1', length: MIB, hashes },
  });
  expect(readTree(sluice.out)).toEqual(whole);
  expect(server.requests.map(({ headers }) => headers.range)).toEqual([
    'bytes=0-',
    `bytes=${5 * MIB}-${6 * MIB - 1}`,
  ]);
});

test('a file of another size than the list says is refused, also when no length was announced', async () => {
  const sluice = await TestEngine.start();
  const { url } = await startScripted((request, response) =>
    request.url === '/chunked' ? (response.write('abc'), response.end()) : response.end('abc'),
  );
  for (const name of ['sized', 'chunked']) {
    expect(await sluice.download({ url: `${url}/${name}`, size: 4 })).toMatchObject({
      error: { code: 'source-changed' },
    });
  }
  expect(readTree(sluice.out)).toEqual({});
});
