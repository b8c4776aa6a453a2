import { CONFINED, runFfmpeg, type Ffmpeg } from './ffmpeg.ts';

export interface StreamFacts {
  codec: string;
  sampleRate: string;
  packets: number;
  /** From the start of the input's earliest stream. */
  startSeconds: number;
  endSeconds: number;
}

/** By ffmpeg's stream specifier, such as `v:0` or `a:1`. A stream without packets is left out. */
export type Streams = Map<string, StreamFacts>;

/** Reads an input through without decoding it. The `framecrc` format has a line for each packet. */
export async function countPackets(ffmpeg: Ffmpeg, input: string): Promise<Streams> {
  const headers = new Map<string, string>();
  const found = new Map<number, { packets: number; start: number; end: number }>();
  const args = [...CONFINED, '-i', input, '-map', '0:v?', '-map', '0:a?', '-c', 'copy'];
  await runFfmpeg(ffmpeg, [...args, '-f', 'framecrc', '-'], (line) => {
    const [, field, value = ''] = /^#(\w+ \d+): (.*)/.exec(line) ?? [];
    if (field) headers.set(field, value);
    if (line.startsWith('#')) return;
    const [index = 0, dts = 0, pts = 0, duration = 0] = line.split(',', 4).map(Number);
    // A missing timestamp is printed as the lowest 64-bit number.
    const time = Number.isSafeInteger(pts) ? pts : dts;
    const stream = found.get(index) ?? { packets: 0, start: time, end: time };
    found.set(index, stream);
    stream.packets++;
    stream.start = Math.min(stream.start, time);
    stream.end = Math.max(stream.end, time + duration);
  });

  const streams: Streams = new Map();
  const counts = { v: 0, a: 0 };
  for (let index = 0; headers.has(`media_type ${index}`); index++) {
    const kind = headers.get(`media_type ${index}`) === 'video' ? 'v' : 'a';
    const specifier = `${kind}:${counts[kind]++}`;
    const stream = found.get(index);
    if (!stream) continue;
    const [ticks = 1, perSecond = 1] = headers.get(`tb ${index}`)?.split('/').map(Number) ?? [];
    streams.set(specifier, {
      codec: headers.get(`codec_id ${index}`) ?? '',
      sampleRate: headers.get(`sample_rate ${index}`) ?? '',
      packets: stream.packets,
      startSeconds: (stream.start * ticks) / perSecond,
      endSeconds: (stream.end * ticks) / perSecond,
    });
  }
  return streams;
}
