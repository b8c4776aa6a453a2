import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { seededBytes, sha256, sha256Of, tempFolder, writeTree } from '../../../support/files.ts';
import { startScripted, type Script } from '../../../support/scripted-server.ts';

const listOf = (names: string[], between = '', end = '#EXT-X-ENDLIST\n') =>
  `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-PLAYLIST-TYPE:VOD\n${names.map((name) => `#EXTINF:1,\n${name}\n`).join(between)}${end}`;

const clips = [1, 2, 3].map((n) => Buffer.alloc(188 * 5, Buffer.alloc(188, n).fill(0x47, 0, 1)));
const NAMES = ['0.ts', '1.ts', '2.ts'];
const film = sha256(Buffer.concat(clips));

function site(files: Record<string, string | Buffer | Script>) {
  const all: typeof files = {
    ...Object.fromEntries(NAMES.map((name, n) => [name, clips[n]])),
    ...files,
  };
  return startScripted((request, response) => {
    const found = all[request.url?.split(/[/?]/)[1] ?? ''];
    return typeof found === 'function' ? found(request, response) : response.end(found);
  });
}

const SOURCES: Record<string, string> = { v: 'testsrc=d=1:s=64x48:r=10', a: 'sine=d=1' };
const encoded = new Map<string, Buffer>();

/** One second of MPEG-TS with these streams in this order, such as `va`. */
function encode(streams: string, soundCodec = 'aac'): Buffer {
  const inputs = [...streams].map((kind) => `-f lavfi -i ${SOURCES[kind]}`).join(' ');
  const maps = [...streams].map((_, index) => `-map ${index}`).join(' ');
  const command = `-v error ${inputs} ${maps} -c:v libx264 -preset ultrafast -pix_fmt yuv420p -c:a ${soundCodec} -f mpegts -`;
  if (!encoded.has(command)) encoded.set(command, execFileSync('ffmpeg', command.split(' ')));
  return encoded.get(command) as Buffer;
}

/** The times of each kind's packets, as ffprobe finds them. */
function packetsOf(path: string | null) {
  const options = '-v quiet -show_entries packet=codec_type,pts_time -of json'.split(' ');
  const { packets } = JSON.parse(execFileSync('ffprobe', [...options, path ?? '']).toString()) as {
    packets: { codec_type: string; pts_time: string }[];
  };
  const timesOf = (type: string) =>
    packets.filter(({ codec_type }) => codec_type === type).map(({ pts_time }) => Number(pts_time));
  return { v: timesOf('video'), a: timesOf('audio') };
}

const BREAK = '#EXT-X-DISCONTINUITY\n';

test.each([
  ['v va', BREAK, 'v.ts'],
  ['va av', BREAK, 'v.mp4'],
  ['a va', BREAK, 'v.mkv'],
  ['va v av', '', 'v.ts'],
])('parts with the streams "%s" keep every packet, in step', async (layouts, between, name) => {
  const parts = layouts.split(' ');
  const files = Object.fromEntries(parts.map((streams, n) => [`${n}.ts`, encode(streams)]));
  const sluice = await TestEngine.start();
  const { url } = await site({ ...files, 'v.m3u8': listOf(Object.keys(files), between) });
  const task = await sluice.download({ url: `${url}/v.m3u8`, name });
  expect(task).toMatchObject({ error: null, notice: null });
  expect(readdirSync(sluice.out)).toEqual([name]);
  const one = packetsOf(`${writeTree(tempFolder(), { one: encode('va') })}/one`);
  const { v, a } = packetsOf(task.path);
  const partsWith = (kind: string) => parts.filter((streams) => streams.includes(kind)).length;
  expect([v.length, a.length]).toEqual([
    one.v.length * partsWith('v'),
    one.a.length * partsWith('a'),
  ]);
  expect(Math.abs(Math.max(...v) - Math.max(...a))).toBeLessThan(0.3);
});

test('parts in different codecs are kept as they came, with a note', async () => {
  const parts = [encode('va'), encode('va', 'ac3')] as const;
  const sluice = await TestEngine.start();
  const { url } = await site({
    '0.ts': parts[0],
    '1.ts': parts[1],
    'v.m3u8': listOf(NAMES.slice(0, 2), BREAK),
  });
  const task = await sluice.download(`${url}/v.m3u8`);
  expect(task.notice).toContain('different codecs');
  expect(sha256Of(task.path)).toBe(sha256(Buffer.concat(parts)));
});

test.each(['play?id=1', 'v.txt', 'v.m3u'])(
  'the playlist at %s is asked for once, and gives the video',
  async (path) => {
    const sluice = await TestEngine.start();
    const play: Script = (_, response) => response.writeHead(302, { location: '/v.php' }).end();
    const list = listOf(NAMES);
    const server = await site({ play, 'v.php': list, 'v.txt': list, 'v.m3u': list });
    expect(sha256Of((await sluice.download(`${server.url}/${path}`)).path)).toBe(film);
    expect(readdirSync(sluice.out)).toEqual(['v.ts']);
    expect(server.requests.filter(({ url }) => url === `/${path}`)).toHaveLength(1);
    const kept = await sluice.download({ url: `${server.url}/${path}`, as: 'file' });
    expect(sha256Of(kept.path)).toBe(sha256(list));
  },
);

test('a video that was found by its content continues after a restart', async () => {
  const sluice = await TestEngine.start({ connections: 1 });
  const last: Script = (_, response) => server.requests.length > 4 && response.end(clips[2]);
  const server = await site({ watch: listOf(NAMES), '2.ts': last });
  const id = await sluice.addOne(`${server.url}/watch`);
  await expect.poll(() => server.requests).toHaveLength(4);
  await sluice.restart();
  expect(sha256Of((await sluice.ended(id)).path)).toBe(film);
  expect(server.requests.filter(({ url }) => url === '/0.ts')).toHaveLength(1);
});

test.each<[string, string | Script]>([
  [
    'with the connection',
    (request) => request.socket.end(`HTTP/1.0 200 OK\r\n\r\n${listOf(NAMES, '', '')}`),
  ],
  ['in the middle of an entry', listOf(NAMES, '', '#EXTINF:1,\n')],
])('a playlist that ends %s is cut short', async (_, playlist) => {
  const sluice = await TestEngine.start();
  const { url } = await site({ 'v.m3u8': playlist });
  expect((await sluice.download(`${url}/v.m3u8`)).error?.code).toBe('truncated');
});

test('a whole playlist without an end mark is saved, with a note', async () => {
  const sluice = await TestEngine.start();
  const task = await sluice.download(
    `${(await site({ 'v.m3u8': listOf(NAMES, '', '') })).url}/v.m3u8`,
  );
  expect([sha256Of(task.path), task.notice]).toEqual([
    film,
    expect.stringContaining('no end mark'),
  ]);
});

test('segments that pass as pictures lose their disguise', async () => {
  const sluice = await TestEngine.start();
  const disguised = ['\x89PNG', 'GIF89a', '\xff\xd8\xff'].map((mark, n) => [
    NAMES[n],
    Buffer.concat([Buffer.from(mark, 'latin1'), seededBytes(70 + n * 200), clips[n] as Buffer]),
  ]);
  const { url } = await site({ ...Object.fromEntries(disguised), 'v.m3u8': listOf(NAMES) });
  expect(sha256Of((await sluice.download(`${url}/v.m3u8`)).path)).toBe(film);
});

test('segment links that run out are renewed from the playlist', async () => {
  const sluice = await TestEngine.start({ connections: 1 });
  let token = 0;
  const { url } = await site({
    'v.m3u8': (_, response) => (
      token++,
      response.end(listOf(NAMES.map((name) => `${name}?${token}`)))
    ),
    '2.ts': (request, response) =>
      request.url?.endsWith('?1') ? response.writeHead(410).end() : response.end(clips[2]),
  });
  expect(sha256Of((await sluice.download(`${url}/v.m3u8`)).path)).toBe(film);
});

const missing: Script = (_, response) => response.writeHead(404).end();

test.each<[string, string, string | Script]>([
  ['is sound alone', 'BANDWIDTH=99,CODECS="mp4a.40.2"', listOf(['0.ts'])],
  ['is gone but has a backup', 'BANDWIDTH=9', missing],
])('the video is saved where the first variant %s', async (_, attributes, first) => {
  const sluice = await TestEngine.start();
  const { url } = await site({
    'v.m3u8': `#EXTM3U\n#EXT-X-STREAM-INF:${attributes}\na.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=9,CODECS="avc1.4d401e,mp4a.40.2"\nb.m3u8\n`,
    'a.m3u8': first,
    'b.m3u8': listOf(NAMES),
  });
  expect(sha256Of((await sluice.download(`${url}/v.m3u8`)).path)).toBe(film);
});

test('a segment that is not found is tried again, and named if it stays so', async () => {
  const sluice = await TestEngine.start({ retry: { backoff: 'fixed', retries: 1, waitMs: 0 } });
  let requests = 0;
  const { url } = await site({
    'v.m3u8': listOf(NAMES),
    'w.m3u8': listOf(['0.ts', 'gone.ts']),
    '0.ts': (request, response) =>
      requests++ ? response.end(clips[0]) : missing(request, response),
    'gone.ts': missing,
  });
  expect(sha256Of((await sluice.download(`${url}/v.m3u8`)).path)).toBe(film);
  expect((await sluice.download(`${url}/w.m3u8`)).error?.message).toContain('segment gone.ts');
});

const KEY = seededBytes(16);
const PLAIN_KEY = '#EXT-X-KEY:METHOD=AES-128,URI="k",IV=0x0\n';
const DRM_KEY = '#EXT-X-KEY:METHOD=AES-128,URI="drm",KEYFORMAT="com.example.drm"\n';

async function downloadEncrypted(keyTags: string, segment: Buffer, iv = Buffer.alloc(16)) {
  const cipher = createCipheriv('aes-128-cbc', KEY, iv);
  const { url } = await site({
    k: KEY,
    '0.ts': Buffer.concat([cipher.update(segment), cipher.final()]),
    'v.m3u8': listOf(['0.ts']).replace('#EXTINF', `${keyTags}#EXTINF`),
  });
  return (await TestEngine.start()).download(`${url}/v.m3u8`);
}

test.each([
  ['before', PLAIN_KEY + DRM_KEY],
  ['after', DRM_KEY + PLAIN_KEY],
])('a plain key is used where it is listed %s a DRM key', async (_, keyTags) => {
  const { path } = await downloadEncrypted(keyTags, encode('va'));
  expect(sha256Of(path)).toBe(sha256(encode('va')));
});

test('a plain key that has been withdrawn does not hide DRM', async () => {
  const keyTags = `${PLAIN_KEY}#EXT-X-KEY:METHOD=NONE\n${DRM_KEY}`;
  expect((await downloadEncrypted(keyTags, encode('va'))).error?.message).toContain('DRM');
});

test.each([
  ['service', 0, 15],
  ['program', 188, 15],
  ['program', 188, 7],
])('a wrong IV that spoils the %s table at %i, in byte %i, fails', async (_, start, byte) => {
  const iv = Buffer.alloc(16).fill(0x80, byte, byte + 1);
  const { error } = await downloadEncrypted(PLAIN_KEY, encode('va').subarray(start), iv);
  expect(error?.message).toContain('could not be decrypted');
});

test('a master playlist may lead to another, whose variants obey the height limit', async () => {
  const sluice = await TestEngine.start();
  const variant = (name: string, more = '') => `#EXT-X-STREAM-INF:BANDWIDTH=9${more}\n${name}\n`;
  const { url } = await site({
    'v.m3u8': `#EXTM3U\n${variant('inner.m3u8')}`,
    'inner.m3u8': `#EXTM3U\n${variant('a.m3u8', ',RESOLUTION=9x90')}${variant('b.m3u8', ',RESOLUTION=9x40')}`,
    'a.m3u8': listOf(['0.ts']),
    'b.m3u8': listOf(NAMES),
  });
  const task = await sluice.download({ url: `${url}/v.m3u8`, maxHeight: 50 });
  expect(sha256Of(task.path)).toBe(film);
});
