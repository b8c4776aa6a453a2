import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';
import { tempFolder } from './files.ts';

/** A folder in a mount namespace of its own, where a test can plug in and pull disks. */
export async function mountSpace() {
  const folder = tempFolder();
  const asOwner = process.getuid?.() === 0 ? [] : ['--map-root-user'];
  const script = 'cd "$0" && while read -r line; do (eval "$line") >&2; echo $?; done';
  const holder = spawn('unshare', [...asOwner, '--mount', 'sh', '-c', script, folder], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(holder, 'close');
  onTestFinished(async () => void (holder.stdin.end(), await closed));
  const statuses = createInterface(holder.stdout)[Symbol.asyncIterator]();
  /** Runs a shell command in the folder, and returns its exit status. */
  const run = async (line: string): Promise<number> => {
    holder.stdin.write(`${line}\n`);
    return Number((await statuses.next()).value);
  };
  const must = async (line: string): Promise<void> => expect(await run(line), line).toBe(0);
  await must('true');
  return {
    run,
    must,
    /** The folder as this process reaches it, with the namespace's mounts. */
    path: `/proc/${holder.pid}/root${folder}`,
    mountDisk: (name: string) => must(`mkdir -p ${name} && mount -t tmpfs none ${name}`),
  };
}
