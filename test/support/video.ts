import { execFile } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);

export const SECONDS = 4;
export const FRAMES = SECONDS * 10;

export interface StreamOptions {
  /** Further options for ffmpeg's HLS muxer. */
  hls?: string;
  tracks?: 'both' | 'video' | 'audio';
  height?: number;
  /** Another source gives another picture. */
  source?: string;
}

/** Has ffmpeg write `index.m3u8` and one segment a second. Returns the playlist's text. */
export async function makeStream(folder: string, options: StreamOptions = {}): Promise<string> {
  const { hls = '', tracks = 'both', height = 48, source = 'testsrc' } = options;
  mkdirSync(folder, { recursive: true });
  const command = [
    '-v error -y',
    tracks === 'audio' ? '' : `-f lavfi -i ${source}=d=${SECONDS}:s=64x${height}:r=10`,
    tracks === 'video' ? '' : `-f lavfi -i sine=d=${SECONDS}:r=22050`,
    '-c:v libx264 -preset ultrafast -g 10 -pix_fmt yuv420p -threads 1 -c:a aac',
    `-f hls -hls_time 1 -hls_playlist_type vod ${hls} index.m3u8`,
  ];
  await run('ffmpeg', command.join(' ').split(/ +/), { cwd: folder });
  return readFileSync(join(folder, 'index.m3u8'), 'utf8');
}

export function segmentNames(playlist: string): string[] {
  return playlist.match(/^[^#\n].*$/gm) ?? [];
}

/** The segments one after the other, as a plain download must be. */
export function joinedSegments(folder: string, playlist: string): Buffer {
  return Buffer.concat(segmentNames(playlist).map((name) => readFileSync(join(folder, name))));
}

export function encryptFile(path: string, key: Buffer, iv: number): void {
  const ivBytes = Buffer.from(iv.toString(16).padStart(32, '0'), 'hex');
  const cipher = createCipheriv('aes-128-cbc', key, ivBytes);
  writeFileSync(path, Buffer.concat([cipher.update(readFileSync(path)), cipher.final()]));
}

interface ProbedStream {
  codec_type: 'video' | 'audio';
  nb_read_frames: string;
  start_time?: string;
  height?: number;
}

/** Has ffprobe decode the whole file. `errors` is what it complained of. */
export async function probe(path: string | null) {
  const options = '-v error -count_frames -show_streams -show_format -of json'.split(' ');
  const { stdout, stderr } = await run('ffprobe', [...options, path ?? '']);
  const { streams, format } = JSON.parse(stdout) as {
    streams: ProbedStream[];
    format: { format_name: string; duration: string };
  };
  const [video, audio] = ['video', 'audio'].map((type) =>
    streams.find(({ codec_type }) => codec_type === type),
  );
  return {
    errors: stderr,
    format: format.format_name.split(',')[0],
    seconds: Math.round(Number(format.duration)),
    frames: Number(video?.nb_read_frames ?? 0),
    height: video?.height,
    // An AAC frame has 1024 samples.
    soundSeconds: Math.round((Number(audio?.nb_read_frames ?? 0) * 1024) / 22050),
    soundDelay: Math.round(Number(audio?.start_time) - Number(video?.start_time)) || 0,
  };
}
