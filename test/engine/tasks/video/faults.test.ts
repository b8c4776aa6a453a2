import { appendFileSync, chmodSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test, vi } from 'vitest';
import { outcomes, Sandbox } from '../../../support/cli.ts';
import { TestEngine } from '../../../support/engine.ts';
import { seededBytes, sha256, sha256Of, tempFolder, writeTree } from '../../../support/files.ts';
import { startScripted, type Script } from '../../../support/scripted-server.ts';
import { serveFiles } from '../../../support/served-files.ts';
import { encryptFile, FRAMES, joinedSegments, makeStream, probe } from '../../../support/video.ts';

const segments = (head: string, tail = '#EXT-X-ENDLIST\n'): string =>
  `#EXTM3U\n#EXT-X-TARGETDURATION:1\n${head}\n#EXTINF:1,\na.ts\n${tail}`;

/** Serves a real stream, but for the paths that `faults` has a script for. */
async function faultyStream(faults: Record<string, Script>) {
  const root = tempFolder();
  const playlist = await makeStream(root);
  const server = await startScripted((request, response) => {
    const name = request.url?.split(/[/?]/)[1] ?? '';
    const fault = faults[name];
    return fault ? fault(request, response) : response.end(readFileSync(join(root, name)));
  });
  const hash = () => sha256(joinedSegments(root, playlist));
  const requestsFor = (name: string) => server.requests.filter(({ url }) => url === `/${name}`);
  return { root, server, link: `${server.url}/index.m3u8`, hash, requestsFor };
}

const hang: Script = () => undefined;

test.each([
  ['a live stream', segments('', ''), 'unsupported', 'live stream'],
  ['an event that is still on', segments('#EXT-X-PLAYLIST-TYPE:EVENT', ''), 'unsupported', 'live'],
  [
    'FairPlay',
    segments(
      '#EXT-X-KEY:METHOD=SAMPLE-AES,URI="skd://k",KEYFORMAT="com.apple.streamingkeydelivery"',
    ),
    'unsupported',
    'DRM',
  ],
  [
    'Widevine',
    segments(
      '#EXT-X-KEY:METHOD=SAMPLE-AES-CTR,KEYFORMAT="urn:uuid:edef8ba9-79d6-4ace-a3c8-27dcd51d21ed"',
    ),
    'unsupported',
    'DRM',
  ],
  ['SAMPLE-AES', segments('#EXT-X-KEY:METHOD=SAMPLE-AES,URI="k"'), 'unsupported', 'SAMPLE-AES'],
  ['a key without a link', segments('#EXT-X-KEY:METHOD=AES-128'), 'bad-response', 'no link'],
  [
    'a local file as a segment',
    segments('#EXTINF:1,\nfile:///nonexistent/a.ts'),
    'bad-response',
    'not a web link',
  ],
  [
    'a playlist that is its own variant',
    '#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nv.m3u8\n',
    'bad-response',
    'further variants',
  ],
  ['no segments', '#EXTM3U\n#EXT-X-ENDLIST\n', 'bad-response', 'no segments'],
  ['a list of songs', '#EXTM3U\n#EXTINF:1,Song\na.mp3\n', 'bad-response', 'not an HLS playlist'],
  ['a sign-in page', '<html>Sign in</html>', 'link-expired', 'web page'],
  ['too many segments', segments('a\n'.repeat(200_000)), 'limit-exceeded', '200,000 segments'],
  ['too large a playlist', segments('#'.repeat(33 << 20)), 'limit-exceeded', '32.0 MiB'],
])('refuses %s before it fetches anything', async (_, playlist, code, words) => {
  const [sluice, nginx] = await Promise.all([
    TestEngine.start(),
    serveFiles({ 'v.m3u8': playlist }),
  ]);
  const { error } = await sluice.download(`${nginx.url}/v.m3u8`);
  expect(error).toMatchObject({ code, retryable: false, message: expect.stringContaining(words) });
  expect(nginx.requests().filter(({ path }) => path !== '/v.m3u8')).toEqual([]);
  expect(readdirSync(sluice.out)).toEqual([]);
});

test.each<[string, (real: Buffer) => Buffer | string]>([
  ['a web page', () => '<html>Please sign in</html>'],
  ['text that starts like a packet', () => 'Gone'.padEnd(188 * 2)],
  ['nothing', () => ''],
  ['half of the segment', (real) => real.subarray(0, 1000)],
])('never writes %s that comes with status 200 in place of a segment', async (_, answer) => {
  const sluice = await TestEngine.start();
  const faults: Record<string, Script> = {};
  const { root, link, hash, requestsFor } = await faultyStream(faults);
  faults['index2.ts'] = (_, response) =>
    response.end(answer(readFileSync(join(root, 'index2.ts'))));
  const { id, error } = await sluice.download(link, { connections: 1 });
  expect(error).toMatchObject({ code: 'bad-response', retryable: true });
  expect(readdirSync(sluice.out)).toEqual(['index.ts.sluice-part']);
  delete faults['index2.ts'];
  await sluice.control('retry', id);
  expect(sha256Of((await sluice.ended(id)).path)).toBe(hash());
  expect(requestsFor('index0.ts')).toHaveLength(1);
});

test('fails on a wrong key, and on a page in place of the key', async () => {
  const [sluice, { root, url }] = await Promise.all([TestEngine.start(), serveFiles({})]);
  await makeStream(root);
  renameSync(join(root, 'index0.ts'), join(root, 'a.ts'));
  encryptFile(join(root, 'a.ts'), seededBytes(16, 'right'), 0);
  writeTree(root, { 'v.m3u8': segments('#EXT-X-KEY:METHOD=AES-128,URI="k"'), k: seededBytes(16) });
  expect((await sluice.download(`${url}/v.m3u8`)).error?.message).toContain(
    'could not be decrypted',
  );
  writeTree(root, { k: '<html>Please sign in</html>' });
  expect((await sluice.download(`${url}/v.m3u8`)).error?.message).toContain('key has 27 bytes');
  expect(readdirSync(sluice.out)).toEqual([]);
});

test('fetches several segments at once, and writes them in order', async () => {
  const sluice = await TestEngine.start();
  const faults = { 'index1.ts': hang };
  const { root, server, link, hash, requestsFor } = await faultyStream(faults);
  const id = await sluice.addOne(link, { connections: 3 });
  await expect.poll(() => [requestsFor('index3.ts').length, server.open.size]).toEqual([1, 1]);
  for (const response of server.open) response.end(readFileSync(join(root, 'index1.ts')));
  expect(sha256Of((await sluice.ended(id)).path)).toBe(hash());
});

test('goes on with fewer connections when the server refuses one', async () => {
  const sluice = await TestEngine.start();
  const faults: Record<string, Script> = {
    'index2.ts'(_, response) {
      delete faults['index2.ts'];
      response.writeHead(503).end('Too many connections');
    },
  };
  const { link, hash } = await faultyStream(faults);
  expect(sha256Of((await sluice.download(link, { connections: 4 })).path)).toBe(hash());
});

test('starts again, and says so, when the video changed during a pause', async () => {
  const sluice = await TestEngine.start();
  const faults: Record<string, Script> = { 'index2.ts': hang };
  const { root, link, hash, requestsFor } = await faultyStream(faults);
  const id = await sluice.addOne(link, { connections: 1 });
  await expect.poll(() => requestsFor('index2.ts')).toHaveLength(1);
  await sluice.control('pause', id);
  await makeStream(root, { source: 'smptebars' });
  delete faults['index2.ts'];
  await sluice.control('resume', id);
  const task = await sluice.ended(id);
  expect(task.notice).toContain('changed on the server');
  expect(sha256Of(task.path)).toBe(hash());
});

test('keeps what it has when the link expires, and continues from a new link in a new folder', async () => {
  const sluice = await TestEngine.start();
  const faults: Record<string, Script> = {
    'index2.ts': (_, response) => response.writeHead(403).end(),
  };
  const { link, hash, requestsFor } = await faultyStream(faults);
  const { id, error } = await sluice.download(link, { connections: 1 });
  expect(error?.code).toBe('link-expired');
  delete faults['index2.ts'];
  const dir = tempFolder();
  await sluice.call('downloads.edit', { id, changes: { urls: [`${link}?fresh`], dir } });
  await sluice.control('retry', id);
  await sluice.ended(id);
  expect(sha256Of(join(dir, 'index.ts'))).toBe(hash());
  expect(readdirSync(sluice.out)).toEqual([]);
  expect(requestsFor('index0.ts')).toHaveLength(1);
});

test('leaves nothing behind when it is cancelled or its checksum is wrong', async () => {
  const sluice = await TestEngine.start();
  const faults: Record<string, Script> = { 'index2.ts': hang };
  const { link } = await faultyStream(faults);
  const id = await sluice.addOne(link);
  await expect.poll(() => readdirSync(sluice.out)).toEqual(['index.ts.sluice-part']);
  await sluice.control('cancel', id);
  await expect.poll(() => readdirSync(sluice.out)).toEqual([]);
  delete faults['index2.ts'];
  const checksum = { algorithm: 'sha256', hex: sha256('other') } as const;
  expect((await sluice.download({ url: link, checksum })).error?.code).toBe('checksum-mismatch');
  expect(readdirSync(sluice.out)).toEqual([]);
});

test("sends the user's headers to the playlist's origin only, and falls back on a mirror", async () => {
  const sluice = await TestEngine.start();
  const { root, server, hash } = await faultyStream({});
  const playlist = readFileSync(join(root, 'index.m3u8'), 'utf8');
  const front = await startScripted((request, response) =>
    request.url === '/gone.m3u8'
      ? response.writeHead(404).end()
      : response.end(playlist.replace(/^index/gm, `${server.url}/index`)),
  );
  const item = { url: `${front.url}/gone.m3u8`, mirrors: [`${front.url}/v.m3u8`] };
  const task = await sluice.download(item, { headers: [['X-Token', 'secret']] });
  expect(sha256Of(task.path)).toBe(hash());
  expect(front.requests.map(({ headers }) => headers['x-token'])).toEqual(['secret', 'secret']);
  expect(server.requests.filter(({ headers }) => headers['x-token'])).toEqual([]);
});

test('obeys a speed limit, and goes on when it is lifted', async () => {
  const sluice = await TestEngine.start();
  const { link, hash, requestsFor } = await faultyStream({});
  const id = await sluice.addOne(link, { speedLimit: 1 });
  await expect.poll(() => requestsFor('index0.ts')).toHaveLength(1);
  // An unlimited twin shows that there has been time enough.
  await sluice.download({ url: link, name: 'twin.ts' });
  expect(await sluice.task(id)).toMatchObject({ state: 'running', path: null });
  await sluice.call('tasks.update', { selection: { ids: [id] }, changes: { speedLimit: 0 } });
  expect(sha256Of((await sluice.ended(id)).path)).toBe(hash());
});

test('the same command continues after kill -9, past bytes that were never recorded', async () => {
  const box = await Sandbox.create();
  const faults: Record<string, Script> = { 'index3.ts': hang };
  const { link, hash, requestsFor } = await faultyStream(faults);
  const args = ['get', link, '-x', '1', '--json'];
  const first = box.start(args);
  await box.untilStarted('index.ts');
  await expect.poll(() => recordedPieces(box.home)).toBe(3);
  await first.stop('SIGKILL');
  appendFileSync(join(box.out, 'index.ts.sluice-part'), seededBytes(100_000));
  delete faults['index3.ts'];
  const [outcome] = outcomes(await box.run(...args));
  expect(sha256Of(outcome?.path ?? null)).toBe(hash());
  expect(requestsFor('index0.ts')).toHaveLength(1);
  expect(box.files()).toEqual(['index.ts']);
});

test('the same command finishes a video that was killed while ffmpeg joined it', async () => {
  const box = await Sandbox.create();
  const { link, requestsFor } = await faultyStream({});
  // It leaves half a result and kills the process that started it.
  const killer =
    '#!/bin/sh\n[ "$1" = -version ] && exit\nfor to; do :; done\necho half >"${to#file:}"\nkill -9 $PPID\n';
  const program = box.write('ffmpeg', killer);
  chmodSync(program, 0o755);
  const args = ['get', link, '-o', 'film.mkv'];
  vi.stubEnv('SLUICE_FFMPEG', program);
  const killed = box.run(...args);
  vi.unstubAllEnvs();
  expect(await killed).toMatchObject({ signal: 'SIGKILL' });
  expect(box.files()).toEqual(['film.mkv.joining.sluice-part', 'film.mkv.sluice-part']);
  expect(await box.run(...args)).toMatchObject({ status: 0 });
  expect(box.files()).toEqual(['film.mkv']);
  expect(await probe(join(box.out, 'film.mkv'))).toMatchObject({
    format: 'matroska',
    frames: FRAMES,
  });
  expect(requestsFor('index0.ts')).toHaveLength(1);
});

function recordedPieces(home: string): number | undefined {
  const database = new Database(join(home, 'sluice.db'), { readonly: true });
  try {
    const query = `SELECT checkpoint ->> '$.assembly.pieces' FROM tasks`;
    return database.prepare(query).pluck().get() as number | undefined;
  } finally {
    database.close();
  }
}
