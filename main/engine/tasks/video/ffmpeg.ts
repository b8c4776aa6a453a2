import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, SluiceError } from '../../../../shared/errors.ts';
import { ignore } from '../../../base/async/abort.ts';
import { runProgram } from '../../../base/child-process.ts';
import { toDiskError } from '../../../base/fs/errors.ts';
import type { SegmentSpan } from './spec.ts';

/** ffmpeg's names for formats, by extension. */
const FORMATS = new Map(
  Object.entries({
    ts: 'mpegts',
    mp4: 'mp4',
    m4v: 'mp4',
    m4a: 'mp4',
    mov: 'mov',
    mkv: 'matroska',
    aac: 'adts',
    mp3: 'mp3',
    ac3: 'ac3',
  }),
);
/** What a server sent must not be able to send ffmpeg to other files or to the network. */
const CONFINED = [
  ...['-protocol_whitelist', 'file,subfile'],
  ...['-format_whitelist', 'concat,mpegts,mov,aac,mp3,ac3,eac3'],
];

export function formatFor(extension: string): string | undefined {
  return FORMATS.get(extension.toLowerCase());
}

/** The user's own ffmpeg, if there is one that starts. */
export async function findFfmpeg(signal: AbortSignal): Promise<string | undefined> {
  const chosen = process.env.SLUICE_FFMPEG;
  // An app that was opened from the Finder does not get the shell's PATH.
  const usual =
    process.platform === 'darwin' ? ['/opt/homebrew/bin/ffmpeg', '/usr/local/bin/ffmpeg'] : [];
  for (const program of chosen ? [chosen] : ['ffmpeg', ...usual]) {
    const answer = await runProgram(program, ['-version'], { signal }).catch(ignore);
    signal.throwIfAborted();
    if (answer) return program;
  }
  return undefined;
}

export interface Joining {
  /** The file that the runs lie in. */
  from: string;
  runs: SegmentSpan[];
  to: string;
  format: string;
}

const rangeOf = (path: string, { start, end }: SegmentSpan): string =>
  `subfile,,start,${start},end,${end},,:file:${path}`;

/** A script for ffmpeg's concat format, which makes each run's timestamps follow on. */
function concatScript(path: string, runs: SegmentSpan[], pinsLengths: boolean): string {
  const entry = (run: SegmentSpan): string =>
    `file '${rangeOf(path, run).replaceAll("'", "'\\''")}'\n` +
    (pinsLengths && run.seconds > 0 ? `duration ${run.seconds.toFixed(6)}\n` : '');
  return runs.map(entry).join('');
}

async function argumentsFor({ from, runs, to, format }: Joining, folder: string) {
  const tracks = ['main', 'audio']
    .map((name) => runs.filter(({ track }) => track === name))
    .filter((track) => track.length > 0);
  const hasSeparateSound = tracks.length > 1;
  const inputs: string[] = [];
  for (const [index, track] of tracks.entries()) {
    const script = join(folder, `${index}.ffconcat`);
    // The playlist's lengths keep two tracks in step across a break.
    if (track.length > 1) await writeFile(script, concatScript(from, track, hasSeparateSound));
    const input =
      track.length === 1 && track[0]
        ? ['-i', rangeOf(from, track[0])]
        : ['-f', 'concat', '-safe', '0', '-i', `file:${script}`];
    inputs.push(...CONFINED, ...input);
  }
  // Left to itself ffmpeg starts each input at zero, which loses any offset between them.
  const sharesClock =
    hasSeparateSound &&
    runs.length === 2 &&
    runs.every(({ container }) => container === 'ts' || container === 'mp4');
  return [
    ...['-nostdin', '-v', 'error', '-n', ...inputs],
    ...(sharesClock ? ['-copyts', '-avoid_negative_ts', 'make_zero'] : []),
    ...['-map', '0:v?', '-map', hasSeparateSound ? '1:a' : '0:a?'],
    ...['-c', 'copy', '-f', format, `file:${to}`],
  ];
}

/** Copies the runs' streams into one new file, without encoding them again. */
export async function joinWithFfmpeg(program: string, joining: Joining, signal: AbortSignal) {
  const folder = await mkdtemp(join(tmpdir(), 'sluice-join-'));
  try {
    const options = {
      signal,
      killSignal: 'SIGKILL',
      maxBuffer: 16 << 20,
    } as const;
    const { stderr } = await runProgram(program, await argumentsFor(joining, folder), options);
    // Older versions report these and still exit with 0.
    if (/Error (?:writing trailer|closing file)|Impossible to open/.test(stderr))
      throw Object.assign(new Error(), { stderr });
  } catch (error) {
    signal.throwIfAborted();
    const said = (error as { stderr?: string }).stderr?.trim() || messageOf(error);
    if (said.includes('No space left')) throw toDiskError({ code: 'ENOSPC' }, 'write', joining.to);
    const firstLine = said.split('\n', 1)[0]?.slice(0, 200);
    throw new SluiceError('unsupported', `ffmpeg could not put the video together (${firstLine}).`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
