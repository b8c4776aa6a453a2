import { join } from 'node:path';
import type { Contender } from './scenario.ts';

const LAUNCHER = join(import.meta.dirname, '../../bin/sluice.cjs');

export function sluice(...args: string[]): Contender {
  return { name: 'sluice', command: [process.execPath, LAUNCHER, ...args, '--quiet'] };
}

/** The same command line for another built checkout, such as the last release. */
export function otherBuild({ command, env }: Contender, checkout: string): Contender {
  const launcher = join(checkout, 'bin/sluice.cjs');
  return { name: 'other build', command: command.with(1, launcher), env };
}

/** Its defaults would write every file twice and leave files under 40 MiB unsplit. */
export function aria2(...args: string[]): Contender {
  const tuning = ['--file-allocation=none', '--min-split-size=1M'];
  return { name: 'aria2', command: ['aria2c', '--no-conf', '--quiet', ...tuning, ...args] };
}

export function curl(...args: string[]): Contender {
  const quiet = ['--no-progress-meter', '--fail'];
  return { name: 'curl', command: ['curl', '--disable', ...quiet, '--remote-name-all', ...args] };
}
