import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { tempFolder } from './files.ts';

/** A real FAT32 file system, through FUSE: it folds case, has 2 s times and holds no links. */
export async function fatDisk(): Promise<string> {
  const folder = tempFolder();
  const [image, mountPoint] = [join(folder, 'image'), join(folder, 'disk')];
  mkdirSync(mountPoint);
  execFileSync('/sbin/mkfs.vfat', ['-F', '32', '-C', image, '40000']);
  const driver = spawn('fusefat', ['-f', '-s', '-o', 'rw+', image, mountPoint], {
    stdio: 'ignore',
  });
  const ended = once(driver, 'close');
  // It unmounts as it ends.
  onTestFinished(async () => void (driver.kill(), await ended));
  await expect
    .poll(() => statSync(mountPoint).dev, { message: 'fusefat could not mount the image' })
    .not.toBe(statSync(folder).dev);
  return mountPoint;
}
