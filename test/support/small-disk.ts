import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { tempFolder } from './files.ts';

export interface SmallDisk {
  path: string;
  /** For SQLite, which resolves links: a command prefix, and the path that the command sees. */
  inside: { enter: string[]; path: string };
  /** Takes mount options, such as `size=64m` or `ro`. */
  remount(options: string): Promise<void>;
}

/**
 * A real file system of a few megabytes. It is mounted in a namespace of a child process, which
 * needs no privileges and cannot outlive the test, and is reached through that process's root.
 */
export async function smallDisk(size: string): Promise<SmallDisk> {
  const mountPoint = tempFolder();
  // A remount would otherwise repeat the `uid=` option, which a user namespace refuses.
  const script =
    'mount -t tmpfs -o "size=$1" none "$0" && mkdir "$0/disk" && echo ok && ' +
    'while read -r options; do mount --options-mode=ignore -o "remount,$options" "$0" && echo ok || exit; done';
  const asOwner = process.getuid?.() === 0 ? [] : ['--map-root-user'];
  const holder = spawn('unshare', [...asOwner, '--mount', 'sh', '-c', script, mountPoint, size], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(holder, 'close');
  onTestFinished(async () => void (holder.stdin.end(), await closed));
  const lines = createInterface(holder.stdout)[Symbol.asyncIterator]();
  const confirmed = async () => {
    if ((await lines.next()).done)
      throw new Error('Could not mount a file system in a new namespace.');
  };
  await confirmed();
  const path = join(tempFolder(), 'disk');
  symlinkSync(`/proc/${holder.pid}/root${mountPoint}/disk`, path);
  const asUser = asOwner.length > 0 ? ['--user', '--preserve-credentials'] : [];
  const enter = ['nsenter', `--target=${holder.pid}`, '--mount', ...asUser];
  const inside = { enter, path: `${mountPoint}/disk` };
  return { path, inside, remount: (options) => (holder.stdin.write(`${options}\n`), confirmed()) };
}
