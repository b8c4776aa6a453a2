import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import {
  constants,
  createSecureServer,
  type Http2ServerRequest,
  type Http2ServerResponse,
} from 'node:http2';
import type { AddressInfo, Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { TestEngine } from '../../support/engine.ts';
import { MIB, readTree, seededBytes, sha256, sha256Of, tempFolder } from '../../support/files.ts';
import { basicAuth, LOGIN } from '../../support/logins.ts';
import type { Nginx } from '../../support/nginx.ts';
import { startTinyproxy } from '../../support/proxies.ts';
import { serveFiles } from '../../support/served-files.ts';

const SMALL = Object.fromEntries(
  Array.from({ length: 100 }, (_, index) => [`f${index}`, `${index} `.repeat(index * 400)]),
);
const LARGE = seededBytes(8 * MIB);
const HTTP2 = { tls: true, http2: true };
const AT_ONCE = { maxTasks: 16 };

async function connectionsOf(nginx: Nginx, requests: number): Promise<number> {
  await expect.poll(() => nginx.requests().length).toBeGreaterThanOrEqual(requests);
  return new Set(nginx.requests().map(({ connection }) => connection)).size;
}

async function getSmallFiles(
  sluice: TestEngine,
  { url, caFile }: Pick<Nginx, 'url' | 'caFile'>,
  request = {},
) {
  await sluice.add(
    Object.keys(SMALL).map((name) => `${url}/${name}`),
    { caFile, ...request },
  );
  await sluice.idle();
  expect((await sluice.tasks()).flatMap(({ error }) => error ?? [])).toEqual([]);
}

test('small files share one connection, beside the one that the first began on', async () => {
  const nginx = await serveFiles(SMALL, { ...HTTP2, server: basicAuth(tempFolder()) });
  const sluice = await TestEngine.start(AT_ONCE);
  await getSmallFiles(sluice, nginx, { login: LOGIN });
  expect(readTree(sluice.out)).toEqual(readTree(nginx.root));
  expect(await connectionsOf(nginx, 100)).toBe(2);
});

test('they take turns where the server allows few at once', async () => {
  const nginx = await serveFiles(SMALL, { ...HTTP2, server: 'http2_max_concurrent_streams 2;' });
  const sluice = await TestEngine.start(AT_ONCE);
  await getSmallFiles(sluice, nginx);
  expect(readTree(sluice.out)).toEqual(readTree(nginx.root));
});

test('those that a retired connection leaves over share the next one', async () => {
  const nginx = await serveFiles(SMALL, { ...HTTP2, server: 'keepalive_requests 60;' });
  const sluice = await TestEngine.start(AT_ONCE);
  await getSmallFiles(sluice, nginx);
  expect(await connectionsOf(nginx, 100)).toBeLessThanOrEqual(4);
});

test('they share one tunnel through a proxy', async () => {
  const [nginx, proxy] = await Promise.all([serveFiles(SMALL, HTTP2), startTinyproxy()]);
  onTestFinished(() => proxy.stop());
  const sluice = await TestEngine.start(AT_ONCE);
  await getSmallFiles(sluice, nginx, { proxy: proxy.url });
  expect(readTree(sluice.out)).toEqual(readTree(nginx.root));
  expect(proxy.uses(nginx.port)).toBe(2);
});

test.each([
  ['has only HTTP/1.1', { tls: true }, {}],
  ['ends each connection after a few requests', { ...HTTP2, server: 'keepalive_requests 7;' }, {}],

  ['is not to be asked for HTTP/2', HTTP2, { http2: false }],
])('no file fails where the server %s', async (_, options, settings) => {
  const nginx = await serveFiles(SMALL, options);
  const sluice = await TestEngine.start({ ...AT_ONCE, ...settings });
  await getSmallFiles(sluice, nginx);
  expect(readTree(sluice.out)).toEqual(readTree(nginx.root));
  expect(await connectionsOf(nginx, 100)).toBeGreaterThan(2);
});

test('large files and their segments get HTTP/1.1 connections of their own', async () => {
  const server = 'set $limit_rate 2m; if ($http2) { set $limit_rate 10k; }';
  const nginx = await serveFiles({ a: LARGE, b: LARGE, c: LARGE }, { ...HTTP2, server });
  const sluice = await TestEngine.start({ caFile: nginx.caFile, connections: 1 });
  const ids = await sluice.add(['a', 'b', 'c'].map((name) => `${nginx.url}/${name}`));
  await sluice.idle();
  for (const id of ids) expect(sha256Of((await sluice.task(id)).path)).toBe(sha256(LARGE));
  const whole = () => nginx.requests().filter(({ bodyBytes }) => bodyBytes === LARGE.length);
  await expect.poll(() => new Set(whole().map(({ connection }) => connection)).size).toBe(3);

  const before = await connectionsOf(nginx, 3);
  const { path } = await sluice.download(`${nginx.url}/a`, { connections: 6 });
  expect(sha256Of(path)).toBe(sha256(LARGE));
  expect(await connectionsOf(nginx, 9)).toBeGreaterThanOrEqual(before + 3);
});

/** Answers HTTP/1.1 properly, and HTTP/2 as the script says. */
async function startHttp2(
  script: (request: Http2ServerRequest, response: Http2ServerResponse) => void,
) {
  const { caFile = '' } = await serveFiles({}, { tls: true });
  const [cert, key] = [readFileSync(caFile), readFileSync(join(dirname(caFile), 'key.pem'))];
  const sockets = new Set<Socket>();
  const server = createSecureServer({ cert, key, allowHTTP1: true }, (request, response) =>
    request.httpVersionMajor === 2 ? script(request, response) : response.end('whole'),
  );
  server.on('connection', (socket: Socket) =>
    sockets.add(socket.on('close', () => sockets.delete(socket))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const sluice = await TestEngine.start({ caFile });
  const addThree = () => sluice.add(['a', 'b', 'c'].map((name) => `${url}/${name}`));
  return { sluice, sockets, addThree };
}

test.each([
  ['a reset', {}, 'reset'],
  ['a lost connection', {}, 'drop'],
  ['a reset, with a length', { 'content-length': 5 }, 'reset'],
  ['a lost connection, with a length', { 'content-length': 5 }, 'drop'],
])('a body that is cut short by %s is no file', async (_, headers, how) => {
  const streams: Http2ServerRequest['stream'][] = [];
  const { sluice, sockets, addThree } = await startHttp2(({ stream }, response) => {
    streams.push(stream);
    response.writeHead(200, headers).write('wh');
  });
  await addThree();
  await expect
    .poll(async () => (await sluice.tasks()).map(({ bytes }) => bytes))
    .toEqual([5, 2, 2]);
  await sluice.ended(1);
  if (how === 'drop') for (const socket of sockets) socket.destroy();
  else for (const stream of streams) stream.destroy(new Error('reset'));
  await sluice.idle();
  expect((await sluice.tasks()).map(({ error }) => error?.code)).toEqual([
    undefined,
    'truncated',
    'truncated',
  ]);
});

test('a server that demands HTTP/1.1 gets it, without a failed try', async () => {
  const { sluice, addThree } = await startHttp2(({ stream }) =>
    stream.close(constants.NGHTTP2_HTTP_1_1_REQUIRED),
  );
  await addThree();
  await sluice.idle();
  expect(await sluice.counts()).toMatchObject({ done: 3 });
});

test('a pause leaves no shared connection open, and silence is a timeout', async () => {
  let asked = 0;
  const { sluice, sockets, addThree } = await startHttp2(() => asked++);
  await addThree();
  await expect.poll(() => asked).toBe(2);
  await sluice.ended(1);
  await sluice.control('pause');
  expect(await sluice.counts()).toMatchObject({ done: 1, paused: 2 });
  await expect.poll(() => sockets.size).toBe(0);

  await sluice.set({ stallTimeoutMs: 1000 });
  await sluice.control('resume');
  await sluice.idle();
  expect((await sluice.tasks({ states: ['failed'] })).map(({ error }) => error?.code)).toContain(
    'timeout',
  );
});
