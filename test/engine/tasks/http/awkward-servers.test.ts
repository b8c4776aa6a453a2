import { expect, onTestFinished, test } from 'vitest';
import { parseLink } from '../../../../main/base/net/url.ts';
import { TestEngine } from '../../../support/engine.ts';
import { KIB, MIB, readTree, seededBytes, sha256, writeTree } from '../../../support/files.ts';
import { pausedDownload } from '../../../support/paused-download.ts';
import { file, rangeStart, startScripted, type Script } from '../../../support/scripted-server.ts';
import { serveFiles } from '../../../support/served-files.ts';
import { startPyftpdlib } from '../../../support/servers/ftp-servers.ts';
import { addressWithPassword } from '../../../support/servers/test-server.ts';

const content = seededBytes(3 * MIB);
const whole = { 'a.bin': sha256(content) };
const DATED = { 'last-modified': 'Mon, 02 Jan 2023 00:00:00 GMT' };
const retry = { backoff: 'fixed', retries: 1, waitMs: 0 } as const;

test.each([403, 429, 503, 444])(
  'a list from a host that allows one connection and refuses with %i costs no retry',
  async (status) => {
    const names = ['a', 'b', 'c', 'd'];
    const sluice = await TestEngine.start({ maxTasks: 4, maxTasksPerHost: 4 });
    const nginx = await serveFiles(Object.fromEntries(names.map((name) => [name, content])), {
      http: 'limit_conn_zone $binary_remote_addr zone=one:1m;',
      server: `limit_conn one 1; limit_conn_status ${status}; limit_rate 6m;`,
    });
    await sluice.add(names.map((name) => `${nginx.url}/${name}`));
    await sluice.idle();
    expect(readTree(sluice.out)).toEqual(
      Object.fromEntries(names.map((name) => [name, sha256(content)])),
    );
  },
);

test("a host's limit is remembered, and its Retry-After for an extra connection holds up nothing", async () => {
  const sluice = await TestEngine.start({ maxTasks: 1, connections: 4 });
  const server = await startScripted((request, response) => {
    if (rangeStart(request) > 0) response.writeHead(429, { 'retry-after': '3600' }).end();
    else
      file(content, { hangAfter: request.url === '/a.bin' ? KIB : undefined })(request, response);
  });
  const [first = 0, second = 0] = await sluice.add([`${server.url}/a.bin`, `${server.url}/b.bin`]);
  await expect
    .poll(async () => (await sluice.call('tasks.details', { id: first })).log.length)
    .toBeGreaterThan(0);
  for (const response of server.open) response.end(content.subarray(KIB));
  expect(await sluice.ended(second)).toMatchObject({ state: 'done' });
  expect(server.requests.filter(({ url }) => url === '/b.bin')).toHaveLength(1);
});

test('a forbidden file fails while a download from the same host goes on', async () => {
  const sluice = await TestEngine.start();
  const { url } = await startScripted((request, response) =>
    request.url === '/a.bin'
      ? file(seededBytes(8 * MIB), { hangAfter: 100 * KIB })(request, response)
      : response.writeHead(403).end(),
  );
  const [running = 0, forbidden = 0] = await sluice.add([`${url}/a.bin`, `${url}/b.bin`]);
  expect((await sluice.ended(forbidden)).error?.code).toBe('forbidden');
  expect((await sluice.task(running)).state).toBe('running');
});

test('a signed address that runs out is replaced from the link', async () => {
  const sluice = await TestEngine.start();
  const unused = new Set<string | undefined>();
  const server = await startScripted((request, response) => {
    const location = `/cdn/a.bin?${server.requests.length}`;
    if (request.url === '/a.bin') {
      unused.add(location);
      response.writeHead(302, { location }).end();
    } else if (!unused.delete(request.url)) response.writeHead(403).end();
    else
      file(content, { headers: DATED, hangAfter: rangeStart(request) === 0 ? MIB : undefined })(
        request,
        response,
      );
  });
  expect(await sluice.download(`${server.url}/a.bin`)).toMatchObject({ error: null });
  expect(readTree(sluice.out)).toEqual(whole);
});

test.each<[string, Script]>([
  ['403', (_, response) => response.writeHead(403).end()],
  ['405', (_, response) => response.writeHead(405).end()],
  ['500', (_, response) => response.writeHead(500).end()],
  ['a dropped connection', (request) => request.socket.destroy()],
])('a server that answers any range with %s gives the file', async (_, refusal) => {
  const sluice = await TestEngine.start({ retry });
  const { url } = await startScripted((request, response) =>
    (request.headers.range ? refusal : file(content))(request, response),
  );
  await sluice.download(`${url}/a.bin`);
  expect(readTree(sluice.out)).toEqual(whole);
});

test('a cut download from a server that forbids ranges starts again', async () => {
  const sluice = await TestEngine.start({ retry });
  const cuts = [MIB];
  const { url } = await startScripted((request, response) =>
    request.headers.range
      ? response.writeHead(403).end()
      : file(content, { cutAfter: cuts.pop() })(request, response),
  );
  await sluice.download(`${url}/a.bin`);
  expect(readTree(sluice.out)).toEqual(whole);
});

test.each([
  ['every answer', Infinity],
  ['each of two servers', 2],
])('a download continues although %s has an ETag of its own', async (_, servers) => {
  const sluice = await TestEngine.start({ retry, connections: 1 });
  const server = await startScripted((request, response) => {
    const etag = `"${server.requests.length % servers}"`;
    file(content, { headers: { ...DATED, etag }, cutAfter: MIB })(request, response);
  });
  expect(await sluice.download(`${server.url}/a.bin`)).toMatchObject({ notice: null });
  expect(readTree(sluice.out)).toEqual(whole);
});

test('a new ETag that stays means a new file, even where the samples agree', async () => {
  const { sluice, server, goOn } = await pausedDownload(content, { etag: '"1"' });
  const edited = Buffer.from(content).fill(0, 500 * KIB, 501 * KIB);
  server.script = file(edited, { headers: { etag: '"2"' } });
  await goOn();
  expect(readTree(sluice.out)).toEqual({ 'a.bin': sha256(edited) });
});

test('a link that redirects to an FTP server gives the file', async () => {
  const [sluice, ftp] = [await TestEngine.start(), await startPyftpdlib()];
  onTestFinished(() => ftp.stop());
  writeTree(ftp.root ?? '', { 'a.bin': content });
  const location = addressWithPassword(ftp, 'a.bin');
  const { url } = await startScripted((_, response) => response.writeHead(302, { location }).end());
  expect(await sluice.download(`${url}/get`)).toMatchObject({ error: null });
  expect(readTree(sluice.out)).toEqual(whole);
});

test('a download below its lowest speed connects again, and fails if that does not help', async () => {
  const sluice = await TestEngine.start({ connections: 1, stallTimeoutMs: 86_400_000 });
  const { url } = await startScripted((request, response) => {
    const stalls =
      request.url === '/slow' || (request.url === '/a.bin' && request.headers.range === 'bytes=0-');
    file(content, { headers: { etag: '"1"' }, hangAfter: stalls ? 20 * KIB : undefined })(
      request,
      response,
    );
  });
  const lowestSpeed = 100 * KIB;
  const [slow = 0, unlucky = 0] = await sluice.add([`${url}/slow`, `${url}/a.bin`], {
    lowestSpeed,
  });
  const limited = await sluice.addOne(`${url}/limited`, { lowestSpeed, speedLimit: KIB });
  expect(await sluice.ended(unlucky)).toMatchObject({ state: 'done' });
  expect((await sluice.ended(slow)).error?.code).toBe('too-slow');
  expect((await sluice.task(limited)).state).toBe('running');
});

test('a file that the server is still preparing is asked for again', async () => {
  const sluice = await TestEngine.start({ retry });
  const server = await startScripted((_, response) => {
    server.script = file(content);
    response.writeHead(202).end('Preparing');
  });
  await sluice.download(`${server.url}/a.bin`);
  expect(readTree(sluice.out)).toEqual(whole);
});

test.each([
  ['http://ann:top/secret@127.0.0.1/a', '%2F'],
  ['http://ann:top#secret@127.0.0.1/a', '%23'],
  ['http://127.0.0.1:99999/a', 'the port'],
])('%s is refused with its cause, and without a password', async (link, cause) => {
  const refusal = await Promise.resolve(link).then(parseLink).catch(String);
  expect(refusal).toContain(cause);
  expect(refusal).not.toMatch(/top|secret/);
});

test('a link without a scheme sends its login, and the task does not show it', async () => {
  const sluice = await TestEngine.start();
  const { host } = await startScripted(({ headers }, response) =>
    headers.authorization === `Basic ${btoa('ann:s3cret')}`
      ? response.end('x')
      : response.writeHead(401, { 'www-authenticate': 'Basic realm="x"' }).end(),
  );
  const { id } = await sluice.download(`ann:s3cret@${host}/a`);
  expect(readTree(sluice.out)).toEqual({ a: 'x' });
  expect(JSON.stringify(await sluice.call('tasks.details', { id }))).not.toContain('s3cret');
});
