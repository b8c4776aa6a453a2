import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { DIRECT_ENV } from './measure.ts';
import type { Stage } from './scenario.ts';

const TICKS_PER_SECOND = 100;
const QUIET_MS = 3000;
const QUIET_CPU_SECONDS = 0.03;

/** Starts a program that runs until the row ends. Returns a reader of its CPU seconds so far. */
export function startDaemon(stage: Stage, command: string[], env: Record<string, string>) {
  const [program, ...args] = command;
  const child = spawn(program, args, { env: { ...DIRECT_ENV, ...env }, stdio: 'ignore' });
  const exited = once(child, 'exit');
  stage.onEnd(async () => {
    child.kill();
    await exited;
  });
  return (): number => {
    const fields = readFileSync(`/proc/${child.pid}/stat`, 'latin1').split(') ')[1].split(' ');
    return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
  };
}

export async function untilQuiet(cpuSeconds: () => number): Promise<void> {
  for (let before = -Infinity; cpuSeconds() - before > QUIET_CPU_SECONDS; await delay(QUIET_MS))
    before = cpuSeconds();
}
