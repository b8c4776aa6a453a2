import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { rethrowDiskError } from '../../../base/fs/errors.ts';
import { CONFINED, formatFor, runFfmpeg, type Ffmpeg } from './ffmpeg.ts';
import { countPackets, type StreamFacts } from './packet-counts.ts';
import type { SegmentSpan } from './spec.ts';

/** A muxer may drop an encoder's priming packets at the start of a part. */
const SPARE_PACKETS_PER_PART = 2;

export interface Joining {
  /** The file that the runs lie in. */
  from: string;
  runs: SegmentSpan[];
  format: string;
  /** For scripts and intermediate files. It is created, and removed again. */
  workFolder: string;
}

/** One run's share of one stream of the result. */
interface StreamPart extends StreamFacts {
  run: SegmentSpan;
  /** Where it starts in the result. */
  atSeconds: number;
}

const rangeOf = (path: string, { start, end }: SegmentSpan): string =>
  `subfile,,start,${start},end,${end},,:file:${path}`;

const tracksOf = (runs: SegmentSpan[]): SegmentSpan[][] =>
  ['main', 'audio']
    .map((name) => runs.filter(({ track }) => track === name))
    .filter((track) => track.length > 0);

/** An input in ffmpeg's concat format, which makes each entry's timestamps follow on. */
async function concatInput(script: string, entries: [input: string, seconds: number][]) {
  const lines = entries.map(
    ([input, seconds]) =>
      `file '${input.replaceAll("'", "'\\''")}'\n` +
      (seconds > 0 ? `duration ${seconds.toFixed(6)}\n` : ''),
  );
  await writeFile(script, lines.join('')).catch(rethrowDiskError('write', script));
  return [...CONFINED, '-f', 'concat', '-safe', '0', '-i', `file:${script}`];
}

/** Joins whole runs. ffmpeg pairs their streams by position, so they must all have the same. */
async function joinRuns(
  ffmpeg: Ffmpeg,
  { from, runs, format, workFolder }: Joining,
): Promise<void> {
  const tracks = tracksOf(runs);
  const hasSeparateSound = tracks.length > 1;
  const inputs: string[] = [];
  for (const [index, track] of tracks.entries()) {
    const [first, second] = track;
    if (first && !second) inputs.push(...CONFINED, '-i', rangeOf(from, first));
    else {
      // The playlist's lengths keep two tracks in step across a break.
      const entries = track.map((run): [string, number] => [
        rangeOf(from, run),
        hasSeparateSound ? run.seconds : 0,
      ]);
      inputs.push(...(await concatInput(join(workFolder, `${index}.ffconcat`), entries)));
    }
  }
  // Left to itself ffmpeg starts each input at zero, which loses any offset between them.
  const sharesClock =
    hasSeparateSound &&
    runs.length === 2 &&
    runs.every(({ container }) => container === 'ts' || container === 'mp4');
  await runFfmpeg(ffmpeg, [
    ...['-n', ...inputs],
    ...(sharesClock ? ['-copyts', '-avoid_negative_ts', 'make_zero'] : []),
    ...['-map', '0:v?', '-map', hasSeparateSound ? '1:a' : '0:a?'],
    ...['-c', 'copy', '-f', format, `file:${ffmpeg.target}`],
  ]);
}

/** What the result must hold, by stream specifier. */
async function streamsOf(ffmpeg: Ffmpeg, { from, runs }: Joining) {
  const streams = new Map<string, StreamPart[]>();
  const tracks = tracksOf(runs);
  for (const track of tracks) {
    let clock = 0;
    for (const run of track) {
      const found = [...(await countPackets(ffmpeg, rangeOf(from, run)))];
      const wanted = tracks.length === 1 ? '' : run.track === 'main' ? 'v' : 'a';
      for (const [specifier, facts] of found.filter(([each]) => each.startsWith(wanted))) {
        const part = { ...facts, run, atSeconds: clock + Math.max(0, facts.startSeconds) };
        streams.set(specifier, [...(streams.get(specifier) ?? []), part]);
      }
      const measured = Math.max(0, ...found.map(([, { endSeconds }]) => endSeconds));
      clock += tracks.length > 1 && run.seconds > 0 ? run.seconds : measured;
    }
  }
  return new Map([...streams].sort(([a], [b]) => Number(b[0] === 'v') - Number(a[0] === 'v')));
}

/** Joins each stream by itself, so that a run may lack one or have them in another order. */
async function joinStreams(ffmpeg: Ffmpeg, joining: Joining, streams: Map<string, StreamPart[]>) {
  const { from, format, workFolder } = joining;
  const [inputs, maps]: [string[], string[]] = [[], []];
  for (const [index, [specifier, parts]] of [...streams].entries()) {
    const entries: [string, number][] = [];
    for (const [position, { run, atSeconds }] of parts.entries()) {
      const file = `file:${join(workFolder, `${index}-${position}`)}`;
      await runFfmpeg(ffmpeg, [
        ...['-n', ...CONFINED, '-i', rangeOf(from, run), '-map', `0:${specifier}`],
        ...['-c', 'copy', '-f', formatFor(run.container) ?? '', file],
      ]);
      entries.push([file, (parts[position + 1]?.atSeconds ?? 0) - atSeconds]);
    }
    inputs.push('-itsoffset', (parts[0]?.atSeconds ?? 0).toFixed(6));
    inputs.push(...(await concatInput(join(workFolder, `${index}.streams.ffconcat`), entries)));
    maps.push('-map', `${index}:0`);
  }
  // Without this, ffmpeg closes the gap where a stream pauses, and sound and picture drift apart.
  const output = ['-copyts', ...maps, '-c', 'copy', '-f', format, `file:${ffmpeg.target}`];
  await runFfmpeg(ffmpeg, ['-y', ...inputs, ...output]);
}

function requireOneEncoding(streams: Map<string, StreamPart[]>, format: string): void {
  // MPEG-TS states the sample rate in every frame, and other formats only once.
  const encodingOf = ({ codec, sampleRate }: StreamPart): string =>
    format === 'mpegts' ? codec : `${codec} ${sampleRate}`;
  if ([...streams.values()].some((parts) => new Set(parts.map(encodingOf)).size > 1))
    throw new SluiceError('unsupported', msg('video.encodings-differ'));
}

async function holdsAll(ffmpeg: Ffmpeg, streams: Map<string, StreamPart[]>): Promise<boolean> {
  const result = await countPackets(ffmpeg, `file:${ffmpeg.target}`);
  return [...streams].every(([specifier, parts]) => {
    const expected = parts.reduce((sum, { packets }) => sum + packets, 0);
    const surplus = (result.get(specifier)?.packets ?? 0) - expected;
    // Far too many means that another stream's packets went into this one.
    return (
      surplus >= -SPARE_PACKETS_PER_PART * parts.length && surplus <= expected / 10 + parts.length
    );
  });
}

function falseIfUnsupported(error: unknown): false {
  if (hasCode(error, 'unsupported')) return false;
  throw error;
}

/**
 * Copies the runs' streams into `ffmpeg.target`, without encoding them again. It rejects with
 * `unsupported` unless the result has the packets of every stream of every run.
 */
export async function joinWithFfmpeg(ffmpeg: Ffmpeg, joining: Joining): Promise<void> {
  const { workFolder } = joining;
  await mkdir(workFolder, { mode: 0o700 }).catch(rethrowDiskError('write', workFolder));
  try {
    const isJoined = await joinRuns(ffmpeg, joining).then(() => true, falseIfUnsupported);
    const streams = await streamsOf(ffmpeg, joining);
    requireOneEncoding(streams, joining.format);
    if (isJoined && (await holdsAll(ffmpeg, streams).catch(falseIfUnsupported))) return;
    await joinStreams(ffmpeg, joining, streams);
    if (!(await holdsAll(ffmpeg, streams)))
      throw new SluiceError('unsupported', msg('video.join-incomplete'));
  } finally {
    await rm(workFolder, { recursive: true, force: true });
  }
}
