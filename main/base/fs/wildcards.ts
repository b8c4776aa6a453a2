import { existsSync, readdirSync } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { hasErrno, toDiskError } from './errors.ts';

/** Whether a name matches `*` and `?` as in cmd.exe: in any case, and `*.*` matches every name. */
export function matchesWildcard(name: string, pattern: string): boolean {
  if (pattern.endsWith('.*') && matchesWildcard(name, pattern.slice(0, -2))) return true;
  const [text, wanted] = [Array.from(name.toLowerCase()), Array.from(pattern.toLowerCase())];
  // A regular expression could take exponential time. This backs up to the last star only.
  let [at, star, starAt] = [0, -1, 0];
  for (let index = 0; index < text.length;) {
    if (wanted[at] === '*') [star, starAt] = [at++, index];
    else if (wanted[at] === '?' || wanted[at] === text[index]) [at, index] = [at + 1, index + 1];
    else if (star >= 0) [at, index] = [star + 1, ++starAt];
    else return false;
  }
  return wanted.slice(at).every((letter) => letter === '*');
}

/** Expands a full path, for Windows, whose shells leave that to each program. */
export function expandWildcards(path: string): string[] {
  // The question mark of `\\?\C:\` is part of the root.
  const { root } = parse(path);
  const parts = path.slice(root.length).split(sep);
  if (!parts.some(hasWildcard)) return [path];
  let found = [root];
  for (const part of parts)
    found = found.flatMap((folder) => namesFor(folder, part).map((name) => join(folder, name)));
  return found;
}

function hasWildcard(part: string): boolean {
  return /[*?]/.test(part);
}

function namesFor(folder: string, part: string): string[] {
  if (!hasWildcard(part)) return existsSync(join(folder, part)) ? [part] : [];
  try {
    return readdirSync(folder)
      .filter((name) => matchesWildcard(name, part))
      .sort();
  } catch (error) {
    if (hasErrno(error, 'ENOENT', 'ENOTDIR')) return [];
    throw toDiskError(error, 'read', folder);
  }
}
