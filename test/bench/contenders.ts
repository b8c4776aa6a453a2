import { join } from 'node:path';
import type { Contender } from './scenario.ts';

const LAUNCHER = join(import.meta.dirname, '../../bin/sluice.cjs');

export function sluice(...args: string[]): Contender {
  return { name: 'sluice', command: [process.execPath, LAUNCHER, ...args, '--quiet'] };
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
