// The only way to start a program; a lint rule enforces it. On Windows, a console program that
// the app starts would otherwise open a console window of its own.
import * as childProcess from 'node:child_process';
import { promisify } from 'node:util';

export type { ChildProcess } from 'node:child_process';

function hidden<Options extends object>(options: Options): Options & { windowsHide: boolean } {
  return { windowsHide: true, ...options };
}

/** The arguments are required. Pass `windowsHide: false` for a program that opens a window. */
export const spawn = ((program: string, args: string[], options: childProcess.SpawnOptions = {}) =>
  childProcess.spawn(program, args, hidden(options))) as typeof childProcess.spawn;

/** Rejects unless the program exits with 0. */
export function runProgram(
  program: string,
  args: readonly string[],
  options: Omit<childProcess.ExecFileOptions, 'encoding'> = {},
): Promise<{ stdout: string; stderr: string }> {
  return promisify(childProcess.execFile)(program, args, hidden(options));
}

/** Runs a command line in the system's shell. */
export function exec(
  command: string,
  options: Omit<childProcess.ExecOptions, 'encoding'>,
  callback: (error: childProcess.ExecException | null, stdout: string, stderr: string) => void,
): childProcess.ChildProcess {
  return childProcess.exec(command, hidden(options), callback);
}
