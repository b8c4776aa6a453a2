import { statSync, type Stats } from 'node:fs';
import { lstat, opendir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { ignore } from '../../../base/async/abort.ts';
import { listMounts } from '../../../base/fs/mounts.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';
import { swapCase } from '../../../base/fs/spelling.ts';
import { volumeTraits } from '../../../base/fs/volumes.ts';
import type { RootPin } from '../location.ts';

const NAMES_TO_TRY = 64;

export function pinOf(path: string, { dev, ino }: Stats): RootPin {
  const isStable = volumeTraits(path, dev).storage !== 'other';
  return { path, device: dev, inode: isStable ? ino : undefined };
}

export function rootChanged(folder: string): SluiceError {
  return new SluiceError('root-changed', msg('disk.rootChanged', { folder }));
}

function requireSameRoot({ path, device, inode }: RootPin, now: Stats | undefined): void {
  if (now?.dev !== device || (inode !== undefined && now.ino !== inode)) throw rootChanged(path);
}

export async function checkPin(pin: RootPin): Promise<void> {
  requireSameRoot(pin, (await stat(rawPath(pin.path)).catch(ignore)) ?? undefined);
  await Promise.all(pin.mounts?.map(checkPin) ?? []);
}

/** It blocks, so it runs in workers. */
export function checkPinNow(pin: RootPin | undefined): void {
  if (!pin) return;
  try {
    requireSameRoot(pin, statSync(rawPath(pin.path)));
  } catch {
    throw rootChanged(pin.path);
  }
  pin.mounts?.forEach(checkPinNow);
}

/** Only Linux's mount table can rule out a mount below the folder. */
export async function mayHaveMounts(folder: string): Promise<boolean> {
  const mounts = listMounts();
  const real = mounts.length > 0 && (await realpath(rawPath(folder)).catch(ignore));
  return !real || mounts.some(({ mountPoint }) => mountPoint.startsWith(join(real, '/')));
}

/** Looks up one of the folder's names in another case. Undefined if no name can show it. */
export async function probeCaseFolding(folder: string): Promise<boolean | undefined> {
  const names: string[] = [];
  try {
    for await (const { name } of await opendir(rawPath(folder)))
      if (names.push(name) === NAMES_TO_TRY) break;
  } catch {
    return undefined;
  }
  const find = (name: string) => lstat(rawPath(join(folder, name))).catch(ignore);
  for (const name of names) {
    // Disks disagree about the case of other letters.
    const swapped = name.replace(/[a-z]+/gi, swapCase);
    const original = swapped !== name && !names.includes(swapped) && (await find(name));
    if (!original) continue;
    const other = await find(swapped);
    if (!other) return false;
    // Both spellings may exist as separate files, further down a long listing.
    if (names.length < NAMES_TO_TRY || other.ino === original.ino) return true;
  }
  return undefined;
}
