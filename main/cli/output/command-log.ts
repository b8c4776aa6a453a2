import { openSync, writeFileSync } from 'node:fs';
import type { LogEntry, LogLevel } from '../../../shared/api/log.ts';
import { toErrorInfo } from '../../../shared/errors.ts';
import { onDisk } from '../../base/fs/errors.ts';
import { formatLogLine } from '../../base/text/log-line.ts';
import type { EngineConnection } from '../../control/connect-engine.ts';
import { stderr, warn } from './streams.ts';

export interface LogOptions {
  verbose: boolean;
  log: string | undefined;
}

let isVerbose = false;
let file: { path: string; descriptor: number } | undefined;

/** Progress bars redraw the lines above the cursor, so they cannot share the terminal with it. */
export const logsToTerminal = (): boolean => isVerbose;
const isLogging = (): boolean => isVerbose || file !== undefined;

/** Fails at once if the file cannot be written, before the command has done anything. */
export async function openCommandLog(
  name: string,
  { verbose, log: path }: LogOptions,
): Promise<void> {
  isVerbose = verbose;
  if (path !== undefined)
    file = { path, descriptor: onDisk('write', path, () => openSync(path, 'a', 0o600)) };
  if (!isLogging()) return;
  const { default: manifest } = await import('../../../package.json', { with: { type: 'json' } });
  const { platform, arch, version } = process;
  // The arguments are left out, as any of them may be a secret.
  logCommand('info', `sluice ${name} (${manifest.version}, Node ${version}, ${platform} ${arch})`);
}

export function logCommand(level: LogLevel, text: string): void {
  if (isLogging()) write({ at: Date.now(), level, text });
}

/** Copies the engine's log into the command's, whichever process runs the engine now or later. */
export async function followEngineLog(engine: EngineConnection): Promise<void> {
  if (!isLogging()) return;
  const follow = (): Promise<void> =>
    engine.call('log.follow', { enabled: true }).catch((error: unknown) => {
      logCommand('warn', `The engine's log is not available. ${toErrorInfo(error).message}`);
    });
  engine.on('log.entry', write);
  engine.onReconnect((failure) => {
    logCommand(
      'info',
      `The process that ran the engine has ended. ${failure?.message ?? ''}`.trim(),
    );
    if (!failure) void follow();
  });
  await follow();
}

/** The file is written synchronously, so that it is complete up to a crash. */
function write(entry: LogEntry): void {
  const line = formatLogLine(entry);
  if (isVerbose) stderr.write(line);
  if (!file) return;
  const { path, descriptor } = file;
  try {
    onDisk('write', path, () => writeFileSync(descriptor, line));
  } catch (error) {
    file = undefined;
    warn(`${toErrorInfo(error).message} The command continues without its log.`);
  }
}
