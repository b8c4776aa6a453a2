import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { seededBytes, sha256, sha256Of, tempFolder, writeTree } from '../../../support/files.ts';
import { serveFiles } from '../../../support/served-files.ts';
import {
  encryptFile,
  FRAMES,
  joinedSegments,
  makeStream,
  probe,
  SECONDS,
  segmentNames,
} from '../../../support/video.ts';

const FMP4 = '-hls_segment_type fmp4';
const WHOLE = { errors: '', frames: FRAMES, seconds: SECONDS, soundSeconds: SECONDS };

async function setUp() {
  const [sluice, nginx] = await Promise.all([TestEngine.start(), serveFiles({})]);
  return { sluice, nginx, root: nginx.root, url: nginx.url };
}

function hideFfmpeg(): void {
  vi.stubEnv('SLUICE_FFMPEG', '/nonexistent/ffmpeg');
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** The playlist of one stream after another, with a break between them. */
function spliced(parts: Record<string, string>): string {
  const bodies = Object.entries(parts).map(([folder, playlist]) =>
    (playlist.match(/^(?:#EXTINF|#EXT-X-MAP|[^#\n]).*$/gm) ?? [])
      .join('\n')
      .replace(/^(?=[^#])|(?<=URI=")/gm, `${folder}/`),
  );
  return `#EXTM3U\n${bodies.join('\n#EXT-X-DISCONTINUITY\n')}\n#EXT-X-ENDLIST\n`;
}

const withSound = (video: string, sound: string): string => `#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Other",URI="missing.m3u8"
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Main",DEFAULT=YES,URI="${sound}"
#EXT-X-STREAM-INF:BANDWIDTH=1000,RESOLUTION=64x48,AUDIO="a"
${video}
`;

test.each([
  ['transport stream segments', '', 'talk.ts'],
  ['byte ranges of one file', '-hls_flags single_file', 'talk.ts'],
  ['fMP4 with an init section', FMP4, 'talk.mp4'],
  ['byte ranges of one fMP4 file', `${FMP4} -hls_flags single_file`, 'talk.mp4'],
])('saves %s as one playable file, without ffmpeg', async (_, hls, name) => {
  const { sluice, root, url } = await setUp();
  await makeStream(join(root, 'talk'), { hls });
  hideFfmpeg();
  const task = await sluice.download(`${url}/talk/index.m3u8?token=1`);
  expect(task).toMatchObject({ kind: 'hls', state: 'done', error: null, notice: null });
  expect(readdirSync(sluice.out)).toEqual([name]);
  expect(task.bytes).toBe(readFileSync(task.path ?? '').length);
  expect(await probe(task.path)).toMatchObject(WHOLE);
});

test('reads byte ranges from a server that ignores them', async () => {
  const sluice = await TestEngine.start();
  const { root, url } = await serveFiles({}, { server: 'max_ranges 0;' });
  await makeStream(root, { hls: '-hls_flags single_file' });
  const task = await sluice.download(`${url}/index.m3u8`);
  expect(sha256Of(task.path)).toBe(sha256Of(join(root, 'index.ts')));
});

test('decrypts what ffmpeg encrypted with an explicit IV', async () => {
  const { sluice, root, url } = await setUp();
  writeTree(root, { key: seededBytes(16), info: `key\nkey\n${'0a'.repeat(16)}\n` });
  expect(await makeStream(root, { hls: '-hls_key_info_file info' })).toContain('IV=0x0a0a');
  expect(await probe((await sluice.download(`${url}/index.m3u8`)).path)).toMatchObject(WHOLE);
});

test('follows changing keys, IVs implied by the sequence number, and clear segments', async () => {
  const { sluice, nginx, root, url } = await setUp();
  const playlist = await makeStream(root, { hls: '-start_number 300' });
  const plain = joinedSegments(root, playlist);
  const [first, second] = [seededBytes(16, 1), seededBytes(16, 2)];
  encryptFile(join(root, 'index300.ts'), first, 300);
  encryptFile(join(root, 'index301.ts'), first, 301);
  encryptFile(join(root, 'index302.ts'), second, 0xabc);
  const keys: Record<string, string> = {
    300: 'METHOD=AES-128,URI="first.key"',
    302: `METHOD=AES-128,URI="data:;base64,${second.toString('base64')}",IV=0xABC`,
    303: 'METHOD=NONE',
  };
  const keyed = playlist.replace(/#EXTINF.*\nindex(\d+)/g, (segment, number: string) =>
    keys[number] ? `#EXT-X-KEY:${keys[number]}\n${segment}` : segment,
  );
  writeTree(root, { 'first.key': first, 'index.m3u8': `\ufeff${keyed.replaceAll('\n', '\r\n')}` });
  expect(sha256Of((await sluice.download(`${url}/index.m3u8`)).path)).toBe(sha256(plain));
  expect(nginx.requests().filter(({ path }) => path === '/first.key')).toHaveLength(1);
});

test('takes the best variant, or the best that is no taller than asked', async () => {
  const { sluice, root, url } = await setUp();
  let master = '#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=9000000,CODECS="mp4a.40.2"\nsound.m3u8\n';
  for (const height of [48, 96, 32]) {
    await makeStream(join(root, `${height}`), { height });
    master += `#EXT-X-STREAM-INF:BANDWIDTH=${height}000,RESOLUTION=64x${height}\n${height}/index.m3u8\n`;
  }
  writeTree(root, { 'film.m3u8': master });
  for (const [maxHeight, height] of [
    [undefined, 96],
    [90, 48],
    [10, 32],
  ]) {
    const task = await sluice.download({ url: `${url}/film.m3u8`, maxHeight });
    expect(await probe(task.path)).toMatchObject({ ...WHOLE, height });
  }
});

test.each([
  ['transport stream', ''],
  ['fMP4', FMP4],
])('joins separate sound, and parts across a break, in %s', async (_, hls) => {
  const { sluice, root, url } = await setUp();
  const video = await makeStream(join(root, 'v'), { hls, tracks: 'video' });
  const advert = await makeStream(join(root, 'w'), { hls, tracks: 'video', source: 'smptebars' });
  const sound = await makeStream(join(root, 'a'), { hls, tracks: 'audio' });
  await makeStream(join(root, 'b'), { hls, tracks: 'audio' });
  writeTree(root, {
    "it's short.m3u8": withSound('v/index.m3u8', 'a/index.m3u8'),
    "it's long.m3u8": withSound('video.m3u8', 'sound.m3u8'),
    'video.m3u8': spliced({ v: video, w: advert }),
    'sound.m3u8': spliced({ a: sound, b: sound }),
  });
  const short = await sluice.download(`${url}/it's short.m3u8`);
  expect(short).toMatchObject({ state: 'done', notice: null });
  expect(await probe(short.path)).toMatchObject({ ...WHOLE, soundDelay: 0 });
  const long = await sluice.download(`${url}/it's long.m3u8`);
  expect(long).toMatchObject({ state: 'done', notice: null });
  const twice = { frames: 2 * FRAMES, seconds: 2 * SECONDS, soundSeconds: 2 * SECONDS };
  expect(await probe(long.path)).toMatchObject({ ...WHOLE, ...twice });
  expect(readdirSync(sluice.out)).toHaveLength(2);
});

test('keeps sound that starts later than the picture in its place', async () => {
  const { sluice, root, url } = await setUp();
  await makeStream(join(root, 'v'), { tracks: 'video' });
  await makeStream(join(root, 'a'), { tracks: 'audio', hls: '-output_ts_offset 2' });
  writeTree(root, { 'film.m3u8': withSound('v/index.m3u8', 'a/index.m3u8') });
  const task = await sluice.download(`${url}/film.m3u8`);
  expect(await probe(task.path)).toMatchObject({ frames: FRAMES, soundDelay: 2 });
});

test('joins bare AAC segments, without their timestamp tags', async () => {
  const { sluice, root, url } = await setUp();
  await makeStream(join(root, 'v'), { tracks: 'video' });
  const sound = await makeStream(root, { tracks: 'audio' });
  for (const name of segmentNames(sound)) {
    const options = `-v error -i ${name} -c copy -f adts -write_id3v2 1 ${name}.aac`;
    execFileSync('ffmpeg', options.split(' '), { cwd: root });
  }
  writeTree(root, {
    'radio.m3u8': sound.replaceAll('.ts', '.ts.aac'),
    'film.m3u8': withSound('v/index.m3u8', 'radio.m3u8'),
  });
  const radio = await sluice.download(`${url}/radio.m3u8`);
  expect(basename(radio.path ?? '')).toBe('radio.aac');
  expect(await probe(radio.path)).toMatchObject({ errors: '', soundSeconds: SECONDS });
  expect(await probe((await sluice.download(`${url}/film.m3u8`)).path)).toMatchObject(WHOLE);
});

test('saves separate sound beside the video, with a note, where there is no ffmpeg', async () => {
  const { sluice, root, url } = await setUp();
  await makeStream(join(root, 'v'), { hls: FMP4, tracks: 'video' });
  await makeStream(join(root, 'a'), { hls: FMP4, tracks: 'audio' });
  writeTree(root, { 'film.m3u8': withSound('v/index.m3u8', 'a/index.m3u8') });
  writeTree(sluice.out, { 'film.audio.m4a': 'mine' });
  hideFfmpeg();
  const task = await sluice.download(`${url}/film.m3u8`);
  expect(task.notice).toBe(
    'ffmpeg was not found. The audio was saved as a separate file, film.audio (1).m4a.',
  );
  expect(readdirSync(sluice.out)).toEqual(['film.audio (1).m4a', 'film.audio.m4a', 'film.mp4']);
  expect(await probe(task.path)).toMatchObject({ ...WHOLE, soundSeconds: 0 });
  expect(await probe(join(sluice.out, 'film.audio (1).m4a'))).toMatchObject({
    ...WHOLE,
    frames: 0,
  });
});

test('keeps all of a transport stream with a break when ffmpeg fails, and says so', async () => {
  const { sluice, root, url } = await setUp();
  const playlist = await makeStream(join(root, 'v'));
  const failing = '#!/bin/sh\n[ "$1" = -version ] || { echo "Unknown option" >&2; exit 1; }\n';
  writeTree(root, { 'film.m3u8': spliced({ v: playlist, './v': playlist }), ffmpeg: failing });
  execFileSync('chmod', ['+x', join(root, 'ffmpeg')]);
  hideFfmpeg();
  vi.stubEnv('SLUICE_FFMPEG', join(root, 'ffmpeg'));
  const task = await sluice.download(`${url}/film.m3u8`);
  expect(task.notice).toMatch(/Unknown option.*timestamps jump/);
  expect(await probe(task.path)).toMatchObject({ frames: 2 * FRAMES });
});

test('refuses fMP4 with a break before fetching it, where there is no ffmpeg', async () => {
  const { sluice, nginx, root, url } = await setUp();
  const playlist = await makeStream(join(root, 'v'), { hls: FMP4 });
  writeTree(root, { 'film.m3u8': spliced({ v: playlist, './v': playlist }) });
  hideFfmpeg();
  const { error } = await sluice.download(`${url}/film.m3u8`);
  expect(error?.message).toContain('only ffmpeg can join');
  expect(nginx.requests().map(({ path }) => path)).toEqual(['/film.m3u8']);
});

test('gives the video the format that its name asks for, and the playlist itself on request', async () => {
  const { sluice, root, url } = await setUp();
  const playlist = await makeStream(root);
  const link = `${url}/index.m3u8`;
  const named = await sluice.download({ url: link, name: 'film.mp4' });
  expect(await probe(named.path)).toMatchObject({ ...WHOLE, format: 'mov' });
  expect(sha256Of((await sluice.download({ url: link, as: 'file' })).path)).toBe(sha256(playlist));
  writeTree(root, { watch: playlist });
  const forced = await sluice.download({ url: `${url}/watch`, as: 'hls' });
  expect(await probe(forced.path)).toMatchObject(WHOLE);
});

test('leaves out a segment that the playlist marks as missing, and says so', async () => {
  const { sluice, root, url } = await setUp();
  const playlist = await makeStream(root);
  writeTree(root, { 'index.m3u8': playlist.replace('index1.ts', '#EXT-X-GAP\nmissing.ts') });
  const task = await sluice.download(`${url}/index.m3u8`);
  expect(task.notice).toBe("The server lacks 1 of the video's segments.");
  expect(sha256Of(task.path)).toBe(sha256(joinedSegments(root, playlist.replace('index1.ts', ''))));
});

test('refuses a video that changes its format on the way', async () => {
  const { sluice, root, url } = await setUp();
  const [a, b] = [
    await makeStream(join(root, 'a')),
    await makeStream(join(root, 'b'), { hls: FMP4 }),
  ];
  writeTree(root, { 'film.m3u8': spliced({ a, b }) });
  expect((await sluice.download(`${url}/film.m3u8`)).error?.message).toContain('from ts to mp4');
});

test('writes segments in order when together they are more than it holds in memory', async () => {
  const sluice = await TestEngine.start();
  // Packets of a transport stream, each filled with the number of its segment.
  const segments = [1, 2, 3, 4, 5].map((n) =>
    Buffer.alloc(188 * 100_000, Buffer.alloc(188, n).fill(0x47, 0, 1)),
  );
  const names = segments.map((_, index) => `${index}.ts`);
  const { url } = await serveFiles({
    ...Object.fromEntries(names.map((name, index) => [name, segments[index]])),
    'v.m3u8': `#EXTM3U\n${names.map((name) => `#EXTINF:1,\n${name}\n`).join('')}#EXT-X-ENDLIST`,
  });
  const task = await sluice.download(`${url}/v.m3u8`, { connections: 8 });
  expect(sha256Of(task.path)).toBe(sha256(Buffer.concat(segments)));
});

test('asks for a login, and uses it for the playlist and its segments', async () => {
  const sluice = await TestEngine.start();
  const users = join(writeTree(tempFolder(), { users: 'me:{PLAIN}secret' }), 'users');
  const { root, url } = await serveFiles(
    {},
    { server: `auth_basic films; auth_basic_user_file ${users};` },
  );
  await makeStream(root);
  const { error } = await sluice.download(`${url}/index.m3u8`);
  expect(error).toMatchObject({ code: 'auth-required', signIn: expect.anything() });
  const task = await sluice.download(`${url}/index.m3u8`, {
    login: { user: 'me', password: 'secret' },
  });
  expect(await probe(task.path)).toMatchObject(WHOLE);
});
