import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { messageOf, SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { ignore } from '../../../base/async/abort.ts';
import { runProgram, spawn } from '../../../base/child-process.ts';
import { toDiskError } from '../../../base/fs/errors.ts';

const MAX_STDERR_LENGTH = 64 << 10;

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
export const CONFINED = [
  ...['-protocol_whitelist', 'file,subfile'],
  ...['-format_whitelist', 'concat,mpegts,mov,matroska,aac,mp3,ac3,eac3'],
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

export interface Ffmpeg {
  program: string;
  signal: AbortSignal;
  /** The file to name if the disk fills up. */
  target: string;
}

/** Rejects with `unsupported` if ffmpeg fails. `onLine` gets its standard output. */
export async function runFfmpeg(
  { program, signal, target }: Ffmpeg,
  args: string[],
  onLine: (line: string) => void = ignore,
): Promise<void> {
  const child = spawn(program, ['-nostdin', '-v', 'error', ...args], {
    signal,
    killSignal: 'SIGKILL',
  });
  let stderr = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    stderr = stderr.slice(0, MAX_STDERR_LENGTH) + text;
  });
  createInterface({ input: child.stdout }).on('line', onLine);
  await once(child, 'close').catch((error: unknown) => (stderr ||= messageOf(error)));
  signal.throwIfAborted();
  // Older versions report these and still exit with 0.
  if (
    child.exitCode === 0 &&
    !/Error (?:writing trailer|closing file)|Impossible to open/.test(stderr)
  )
    return;
  if (stderr.includes('No space left')) throw toDiskError({ code: 'ENOSPC' }, 'write', target);
  const detail = stderr.trim().split('\n', 1)[0]?.slice(0, 200) ?? '';
  throw new SluiceError('unsupported', msg('video.ffmpeg-failed', { detail }));
}
