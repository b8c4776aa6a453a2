import type { ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { exitStatus, start } from '../command.ts';
import { CHECKS, type CheckName } from './checks.ts';

/** Runs each list of checks to its first failure, all lists at once. Resolves with whether all passed. */
export async function runSideBySide(lists: CheckName[][]): Promise<boolean> {
  const children = new Set<ChildProcess>();
  const results: string[] = [];
  let interrupted = false;
  const forward = (signal: NodeJS.Signals) => {
    interrupted = true;
    for (const child of children) child.kill(signal);
  };

  async function run(name: CheckName): Promise<boolean> {
    const { command, env } = await CHECKS[name]([]);
    if (interrupted) return false;
    const startedAt = performance.now();
    const child = start(command, { env, stdio: ['ignore', 'pipe', 'pipe'] });
    children.add(child);
    for (const stream of [child.stdout, child.stderr])
      if (stream) createInterface(stream).on('line', (line) => console.log(`[${name}] ${line}`));
    const passed = (await exitStatus(child)) === 0;
    children.delete(child);
    const seconds = Math.round((performance.now() - startedAt) / 1000);
    results.push(`== ${name} ${passed ? 'passed' : 'FAILED'} in ${seconds} s`);
    return passed;
  }

  async function runInTurn(names: CheckName[]): Promise<boolean> {
    for (const name of names) if (!(await run(name))) return false;
    return true;
  }

  process.on('SIGINT', forward).on('SIGTERM', forward);
  const passed = await Promise.all(lists.map(runInTurn));
  process.off('SIGINT', forward).off('SIGTERM', forward);
  console.log(`\n${results.join('\n')}\n`);
  return !interrupted && passed.every(Boolean);
}
