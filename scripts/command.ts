import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, join } from 'node:path';
import { messageOf } from '../shared/errors.ts';
import { CHECKOUT } from './checkout.ts';

export type Command = [program: string, ...args: string[]];

/** Every place where the program is found. An ordinary user's PATH often lacks /usr/sbin. */
export function findProgram(name: string): string[] {
  const dirs = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return dirs.map((dir) => join(dir, name)).filter((path) => existsSync(path));
}

export function start([program, ...args]: Command, options: SpawnOptions = {}): ChildProcess {
  return spawn(program, args, { cwd: CHECKOUT, stdio: 'inherit', ...options });
}

export async function exitStatus(child: ChildProcess): Promise<number> {
  const [status, signal] = (await once(child, 'close')) as [number | null, NodeJS.Signals];
  return status ?? 128 + constants.signals[signal];
}

/** Runs a command on our terminal. If it fails or is interrupted, this script ends with it. */
export async function runOrExit(command: Command, options?: SpawnOptions): Promise<void> {
  const child = start(command, options);
  const forward = (signal: NodeJS.Signals) => child.kill(signal);
  process.on('SIGINT', forward).on('SIGTERM', forward);
  const status = await exitStatus(child);
  process.off('SIGINT', forward).off('SIGTERM', forward);
  if (status !== 0) process.exit(status);
}

/** Shows a command's output only in the error that says it failed. */
export async function runQuietly(command: Command, options?: SpawnOptions): Promise<void> {
  const child = start(command, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on('data', (chunk: Buffer) => (output += chunk.toString()));
  }
  if ((await exitStatus(child)) !== 0) throw new Error(`${command.join(' ')} failed:\n${output}`);
}

/** Ends the script with a sentence in place of a stack trace. */
export function exitWith(reason: unknown): never {
  console.error(messageOf(reason));
  process.exit(1);
}
