// What tests get for `node:child_process`. Sluice itself gets the real module.
import * as real from 'node:child_process';
import { onLinux } from './linux-calls.ts';
import { skipTest } from './skip-test.ts';

export * from 'node:child_process';

function onlyNode<Start extends (program: string, ...rest: never[]) => unknown>(start: Start) {
  return (program: string, ...rest: never[]) => {
    if (program !== process.execPath) skipTest(`It needs the Linux program ${program}.`);
    return start(program, ...rest) as ReturnType<Start>;
  };
}

export const execFile = onlyNode(real.execFile);
export const spawnSync = onlyNode(real.spawnSync);

export function execFileSync(program: string, ...rest: never[]): unknown {
  if (program !== 'ssh-keygen') return onlyNode(real.execFileSync)(program, ...rest);
  return onLinux({ module: 'node:child_process', name: 'execFileSync' })(program, ...rest);
}

export function spawn(program: string, ...rest: never[]): real.ChildProcess {
  const child = onlyNode(real.spawn)(program, ...rest);
  const kill = child.kill.bind(child);
  child.kill = (signal = 'SIGKILL') => {
    if (signal !== 'SIGKILL') skipTest('Windows has no signals to send to a process.');
    return kill(signal);
  };
  return child;
}
