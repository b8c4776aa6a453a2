import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { KIB, MIB, readTree, seededBytes, sha256 } from '../../../support/files.ts';
import { pausedDownload } from '../../../support/paused-download.ts';
import { file, rangeStart, startScripted, type Script } from '../../../support/scripted-server.ts';

const content = seededBytes(3 * MIB);
const whole = { 'a.bin': sha256(content) };
const headers = { etag: '"1"' };
const PAGE = '<!DOCTYPE html><html><form>Sign in</form></html>';

const answer =
  (body: string | Buffer, type?: string, more = {}): Script =>
  (_, response) =>
    response.writeHead(200, { ...(type && { 'content-type': type }), ...more }).end(body);

/** The first answer goes on only when a later request has been answered and closed. */
function afterFirst(later: Script) {
  let resume: (() => void) | undefined;
  return startScripted((request, response) => {
    if (resume) return later(request, response.on('close', resume));
    resume = () => void (response.writableEnded || response.end(content.subarray(100 * KIB)));
    return file(content, { headers, hangAfter: 100 * KIB })(request, response);
  });
}

/** Labels each range rightly, and fills it with the bytes from another offset. */
const misreading =
  (offsetFor: (start: number) => number): Script =>
  (request, response) => {
    const start = rangeStart(request);
    const shifted = [Buffer.alloc(start), content.subarray(offsetFor(start)), content];
    file(Buffer.concat(shifted, content.length), { headers })(request, response);
  };

test.each<[string, Script]>([
  ['a bare message', answer('Link expired')],
  ['an empty answer', answer('')],
  ['a JSON error', answer('{"error":1}', 'application/json')],
  ['a picture', answer(seededBytes(5000), 'image/png')],
  ['another file', file(seededBytes(3 * MIB, 'other'), { headers: { etag: '"2"' } })],
  ['ranges read from the start', misreading(() => 0)],
  ['ranges that are one byte off', misreading((start) => start + 1)],
  ['ranges of zeros', file(Buffer.alloc(content.length), { headers })],
])('the first answer is kept when later requests get %s', async (_, later) => {
  const sluice = await TestEngine.start();
  const task = await sluice.download(`${(await afterFirst(later)).url}/a.bin`);
  expect(task).toMatchObject({ state: 'done', notice: null, bytes: content.length });
  expect(readTree(sluice.out)).toEqual(whole);
});

test('a one-time link that breaks off has expired, and its message is not saved', async () => {
  const { sluice, server, goOn } = await pausedDownload(content, headers);
  server.script = answer('Link expired');
  expect(await goOn()).toMatchObject({ bytes: MIB, error: { code: 'link-expired' } });
  expect(readTree(sluice.out)).not.toHaveProperty(['a.bin']);
});

test('wrong ranges are noticed on resume, even where the sample was right', async () => {
  const { sluice, server, goOn } = await pausedDownload(content, headers);
  server.script = (request, response) => {
    server.script = misreading(() => 0);
    file(content, { headers })(request, response);
  };
  expect(await goOn()).toMatchObject({ notice: expect.stringContaining('do not fit together') });
  expect(readTree(sluice.out)).toEqual(whole);
});

test.each<[string, string, Script]>([
  ['a labelled page', 'a.tar.gz', answer('Choose a mirror', 'text/html')],
  [
    'a page labelled as an archive',
    'a.zip',
    answer(`\ufeff\n <!-- x -->${PAGE}`, 'application/zip'),
  ],
  ['a page in UTF-16', 'a.mp4', answer(Buffer.from(`\ufeff${PAGE}`, 'utf16le'))],
  ['a compressed page', 'a.iso', answer(gzipSync(PAGE), undefined, { 'content-encoding': 'gzip' })],
  ['a page behind a script', 'get.php?file=a.7z.001', answer(PAGE)],
  ['an error in JSON', 'a.pdf', answer('{"error":"expired"}')],
])('%s is not saved as %s, unless the user insists', async (_, path, script) => {
  const sluice = await TestEngine.start();
  const { id, error } = await sluice.download(`${(await startScripted(script)).url}/${path}`);
  expect([error?.code, readTree(sluice.out)]).toEqual(['web-page', {}]);
  await sluice.call('downloads.edit', { id, changes: { as: 'file' } });
  await sluice.control('retry', id);
  expect(await sluice.ended(id)).toMatchObject({ state: 'done' });
});

test('the chosen name decides too, and an archive that is labelled as a page is saved', async () => {
  const sluice = await TestEngine.start();
  const server = await startScripted(answer(PAGE, 'text/html'));
  const stateOf = async (path: string, name?: string) =>
    (await sluice.download({ url: `${server.url}/${path}`, name })).state;
  expect(await stateOf('get', 'film.mkv')).toBe('failed');
  expect(await stateOf('a.zip', 'page.html')).toBe('done');
  expect(await stateOf('about')).toBe('done');
  server.script = answer(gzipSync('archive'), 'text/html');
  expect(await stateOf('a.gz')).toBe('done');
});

test.each(['bytes 0-999/3000', 'bytes 0-1000/3000', '0-999/3000', 'bytes 0-999/*'])(
  'status 200 with only the part "%s" is not taken for the file',
  async (range) => {
    const small = content.subarray(0, 3000);
    const sluice = await TestEngine.start();
    const part = answer(small.subarray(0, 1000), undefined, {
      'content-range': range,
      'content-length': 1000,
    });
    const { url } = await startScripted((request, response) =>
      (request.headers.range === 'bytes=0-' ? part : file(small))(request, response),
    );
    await sluice.download(`${url}/a.bin`);
    expect(readTree(sluice.out)).toEqual({ 'a.bin': sha256(small) });
  },
);

test('a stale mirror does not win against a link that is slow, or fails once', async () => {
  const sluice = await TestEngine.start();
  const mirror = await startScripted(file(Buffer.from('last year')));
  const link = await startScripted((_, response) => {
    link.script = (request, slow) => setTimeout(() => file(content)(request, slow), 1600);
    response.writeHead(502).end();
  });
  await sluice.download(
    { url: `${link.url}/a.bin`, mirrors: [`${mirror.url}/a.bin`] },
    { connections: 1 },
  );
  expect(readTree(sluice.out)).toEqual(whole);
});

test('a file that only a mirror vouches for says so', async () => {
  const sluice = await TestEngine.start();
  const [link, mirror] = [await startScripted(answer(PAGE)), await startScripted(file(content))];
  const task = await sluice.download({
    url: `${link.url}/a.bin`,
    mirrors: [`${mirror.url}/a.bin`],
  });
  expect(task.notice).toContain('came from the mirror');
  expect(readTree(sluice.out)).toEqual(whole);
});

test.each<[string, Script]>([
  ['nothing', answer('', undefined, { 'content-length': 0 })],
  ['nothing, in chunks', answer('')],
  ["a firewall's page", answer(PAGE, 'text/html')],
])('a server that answers any range with status 200 and %s gives the file', async (_, refusal) => {
  const sluice = await TestEngine.start();
  const { url } = await startScripted((request, response) =>
    (request.headers.range ? refusal : answer(content))(request, response),
  );
  await sluice.download(`${url}/a.bin`);
  expect(readTree(sluice.out)).toEqual(whole);
});

test('a message that follows a page is not saved either', async () => {
  const sluice = await TestEngine.start();
  const { url } = await startScripted((request, response) =>
    answer(request.headers.range ? PAGE : 'Slow down')(request, response),
  );
  expect((await sluice.download(`${url}/a.zip`)).error?.code).toBe('web-page');
});

test('a small picture in the place of a paused file means that the link has expired', async () => {
  const { server, goOn } = await pausedDownload(content, headers);
  server.script = answer(seededBytes(90 * KIB), 'image/png');
  expect(await goOn()).toMatchObject({ bytes: MIB, error: { code: 'link-expired' } });
});

test('a cut in an answer without a length is noticed where the size was known before', async () => {
  const { sluice, server, goOn } = await pausedDownload(content);
  const unframed =
    (body: Buffer): Script =>
    ({ socket }) =>
      socket.end(Buffer.concat([Buffer.from('HTTP/1.0 200 OK\r\n\r\n'), body]));
  server.script = unframed(content.subarray(0, 2 * MIB));
  expect(await goOn()).toMatchObject({ error: { code: 'truncated' } });
  expect(await goOn()).toMatchObject({ error: { code: 'truncated' } });
  server.script = unframed(content);
  await goOn();
  expect(readTree(sluice.out)).toEqual(whole);
});
