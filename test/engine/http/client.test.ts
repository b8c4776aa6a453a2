import { once } from 'node:events';
import { createSecureServer } from 'node:http2';
import { createServer, type AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { connectTcp } from '../../../main/engine/http/proxy/connect-tcp.ts';
import { HttpSession } from '../../../main/engine/http/session/session.ts';
import { issue, SERVER } from '../../support/certificates.ts';
import { TestEngine } from '../../support/engine.ts';
import { MIB, readTree, seededBytes, tempFolder } from '../../support/files.ts';
import { startMicrosocks, startTinyproxy } from '../../support/proxies.ts';
import { file, startScripted } from '../../support/scripted-server.ts';
import { serveFiles } from '../../support/served-files.ts';
import { bareServices } from '../backends/bare-services.ts';

const ODD = '/a/../%2e/{b}%2f^//f?sig=\'x\'&"y"=%zz+';
const CALL = { signal: new AbortController().signal, timeoutMs: 60_000 };

test('a link goes out as it was given, in every segment, after a redirect and a restart', async () => {
  const server = await startScripted((request, response) =>
    request.url === ODD
      ? response.writeHead(302, { location: `/to${ODD}` }).end()
      : file(seededBytes(4 * MIB))(request, response),
  );
  const sluice = await TestEngine.start();
  const id = await sluice.addOne(server.url.replace('//', '//ada:x@') + ODD, { paused: true });
  await sluice.restart();
  await sluice.control('resume', id);
  expect((await sluice.ended(id)).error).toBeNull();
  expect(new Set(server.requests.map(({ url }) => url))).toEqual(new Set([ODD, `/to${ODD}`]));
});

test("a link that fails as given is tried in a browser's form", async () => {
  const server = await startScripted(({ url }, response) =>
    url === '/b/%7Bf%7D' ? response.end('x') : response.writeHead(400).end(),
  );
  const sluice = await TestEngine.start();
  expect((await sluice.download(`${server.url}/a/../b\\{f}`)).error).toBeNull();
});

test('HTTP/2 keeps the exact link and repeated headers too', async () => {
  const { cert, key, certFile } = issue(tempFolder(), 'server', undefined, ...SERVER);
  const asked: string[] = [];
  const server = createSecureServer({ cert, key, allowHTTP1: true }, (request, response) => {
    if (request.httpVersionMajor === 2) asked.push(request.url);
    response.writeHead(200, { 'content-encoding': 'gzip, gzip' }).end(gzipSync(gzipSync('x')));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const sluice = await TestEngine.start({ caFile: certFile });
  const url = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
  await sluice.add([1, 2, 3].map((index) => `${url}${ODD}${index}`));
  await sluice.idle();
  expect(Object.values(readTree(sluice.out))).toEqual(['x', 'x', 'x']);
  expect(new Set(asked.map((path) => path.slice(0, -1)))).toEqual(new Set([ODD]));
});

test('headers that were copied from a browser give the whole file, also over HTTP/2', async () => {
  const files = { a: seededBytes(2 * MIB), b: 'b'.repeat(99), c: 'c'.repeat(99) };
  const server = `gzip on; gzip_types *; if_modified_since before;
    set $all "$http_cookie $http_accept_encoding"; if ($all != "a=b identity") { return 403; }`;
  const { url, caFile, root } = await serveFiles(files, { tls: true, http2: true, server });
  const sluice = await TestEngine.start({ caFile });
  const headers = Object.entries({
    ...{ ':authority': 'elsewhere', ':path': '/other', Host: new URL(url).host, Cookie: 'a=b' },
    ...{ Connection: 'keep-alive', 'Keep-Alive': '5', TE: 'trailers', 'Content-Length': '9' },
    ...{ Range: 'bytes=5-9', 'If-Range': '"old"', 'If-None-Match': '*' },
    'If-Modified-Since': 'Fri, 01 Jan 2100 00:00:00 GMT',
    'Accept-Encoding': 'gzip, deflate, br, zstd',
  });
  await sluice.add(
    Object.keys(files).map((name) => `${url}/${name}`),
    { headers },
  );
  await sluice.idle();
  expect(readTree(sluice.out)).toEqual(readTree(root));
});

test('a back end waits out a short Retry-After, and is told of a long one', async () => {
  const waits = ['0.05', '', '3600'];
  const server = await startScripted((request, response) => {
    const wait = waits.shift();
    if (wait) response.writeHead(429, { 'retry-after': wait }).end();
    else request.pipe(response);
  });
  const session = new HttpSession(bareServices(tempFolder()));
  const put = () =>
    session.send({ origin: server.url, path: '/', method: 'PUT', body: Buffer.from('x') }, CALL);
  expect(String(await (await put()).body(9))).toBe('x');
  await expect(put()).rejects.toMatchObject({ code: 'server-busy', retryable: true });
  expect(server.requests).toHaveLength(3);
});

test('an upload times out when the server is silent, and names it', async () => {
  const server = await startScripted(() => undefined);
  const session = new HttpSession(bareServices(tempFolder()));
  const request = { origin: server.url, path: '/', method: 'PUT', body: Buffer.alloc(32 * MIB) };
  await expect(session.send(request, { ...CALL, timeoutMs: 200 })).rejects.toMatchObject({
    code: 'timeout',
    message: expect.stringContaining(server.host),
  });
});

test.each([
  ['HTTP', startTinyproxy],
  ['SOCKS', startMicrosocks],
])('a TCP connection takes the %s proxy, and fails with it', async (_, startProxy) => {
  const greeter = createServer((socket) => socket.end('hello'));
  await once(greeter.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void greeter.close());
  const { port } = greeter.address() as AddressInfo;
  const proxy = await startProxy();
  onTestFinished(() => proxy.stop());
  const services = bareServices(tempFolder());
  services.store.settings.update({ proxy: proxy.url, noProxy: '' });
  const connect = () => connectTcp(services, { host: '127.0.0.1', port }, CALL.signal);
  expect((await (await connect()).toArray()).join('')).toBe('hello');
  await expect.poll(() => proxy.uses(port)).toBe(1);
  await proxy.stop();
  await expect(connect()).rejects.toMatchObject({ code: 'proxy' });
});
