import { closeSync, openSync, readFileSync, readSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { defaultAclOf } from '../../../base/fs/attributes.ts';
import { removeFile } from '../../../base/fs/busy.ts';
import { READ_FLAGS } from '../../../base/fs/create-copy.ts';
import { partNameOf } from '../../../base/fs/file-names.ts';
import { fingerprint } from '../../../base/fs/fingerprint.ts';
import { mountNameOf } from '../../../base/fs/mount-point.ts';
import { rawPath } from '../../../base/fs/raw-names.ts';

// A new file takes its disk, group and ACL from the folder that it is created in. So where the
// caller's staging folder differs in those from the target's, the file is staged beside its target.
// The staging name then holds a list of such files, so that removing it removes them too.

const LIST_HEADER = 'Sluice partial files\n';
const SETGID = 0o2000;

/** Decides where the files of one batch are staged. It blocks, so it runs in workers. */
export class Staging {
  readonly #acls = new Map<string, string>();
  readonly #inheritance = new Map<string, string>();

  partPathFor(via: string, to: string): string {
    const [own, target] = [dirname(via), dirname(to)];
    // Windows' ACLs cannot be compared here, and a rename does not change them.
    const isAlike =
      own === target ||
      (process.platform !== 'win32' && this.#inheritanceOf(own) === this.#inheritanceOf(target));
    return isAlike ? via : join(target, partNameOf(basename(via), tagOf(via)));
  }

  inheritsAcl(partPath: string): boolean {
    return this.#aclOf(dirname(partPath)) !== '';
  }

  #aclOf(folder: string): string {
    return remember(this.#acls, folder, () => defaultAclOf(folder));
  }

  #inheritanceOf(folder: string): string {
    return remember(this.#inheritance, folder, () => {
      const { dev, gid, mode } = statSync(rawPath(folder));
      // On macOS every folder hands down its group.
      const group = process.platform !== 'linux' || mode & SETGID ? gid : '';
      return [dev, mountNameOf(folder), group, this.#aclOf(folder)].join(' ');
    });
  }
}

function remember(known: Map<string, string>, key: string, find: () => string): string {
  let value = known.get(key);
  if (value === undefined) known.set(key, (value = find()));
  return value;
}

function tagOf(via: string): string {
  return `.${fingerprint(basename(dirname(via)))}`;
}

/** Call this before the files are created. */
export function recordParts(via: string, partPaths: string[]): void {
  const list = JSON.stringify(partPaths.map((path) => relative(dirname(via), path)));
  writeFileSync(rawPath(via), LIST_HEADER + list, { mode: 0o600 });
}

function partsListedIn(via: string): string[] {
  let descriptor: number | undefined;
  try {
    const header = Buffer.alloc(LIST_HEADER.length);
    readSync((descriptor = openSync(rawPath(via), READ_FLAGS)), header);
    if (header.toString() !== LIST_HEADER) return [];
    const listed = JSON.parse(readFileSync(descriptor, 'utf8')) as string[];
    // A user's file could start with the header too, so only this folder's own names count.
    return listed
      .map((path) => resolve(dirname(via), path))
      .filter((path) => path.endsWith(partNameOf('', tagOf(via))));
  } catch {
    // It is missing, or was cut short before any of its files was created.
    return [];
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Removes a staged file, wherever it is. */
export async function removeStaged(via: string): Promise<void> {
  for (const path of [...partsListedIn(via), via]) await removeFile(path);
}

export function listsParts(via: string): boolean {
  return partsListedIn(via).length > 0;
}
