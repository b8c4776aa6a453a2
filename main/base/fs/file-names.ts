import { homedir } from 'node:os';
import { isAbsolute, join, posix, resolve, win32 } from 'node:path';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { fingerprint } from './fingerprint.ts';
import { canHoldName, isReservedName, type NameRules } from './name-rules.ts';

export const PART_SUFFIX = '.sluice-part';
const MAX_NAME_BYTES = 255;

const EXTENSION = /(?<=.)(?:\.tar)?\.[^.\s]{1,16}$/is;
/** Controls, and the marks that make `gpj.exe` read as `exe.jpg`. */
const INVISIBLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u200b\u2028\u2029\ufeff]/gu;
const PLAINLY_SAFE = /^\w[\w-]{0,200}(\.\w{1,8}){0,4}$/;

function truncateBytes(text: string, maxBytes: number): string {
  if (Buffer.byteLength(text) <= maxBytes) return text;
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(Math.max(0, maxBytes)));
  return text.slice(0, read);
}

/** Puts `infix` before the extension, shortening the stem as far as the name needs to fit. */
export function fitName(name: string, infix = ''): string {
  const extension = EXTENSION.exec(name)?.[0] ?? '';
  const ending = infix + extension;
  const stem = name.slice(0, name.length - extension.length);
  return truncateBytes(stem, MAX_NAME_BYTES - Buffer.byteLength(ending)) + ending;
}

/** `report.pdf`, `report (1).pdf`, `report (2).pdf`, and so on without end. */
export function* numberedNames(name: string): Generator<string, never> {
  yield name;
  for (let number = 1; ; number++) yield fitName(name, ` (${number})`);
}

/** Marks a task's partial files, so that no task of any data folder takes them for its own. */
export function partTagOf({ id, createdAt }: { id: number; createdAt: number }): string {
  return `.${id.toString(36)}-${(createdAt % 36 ** 5).toString(36)}`;
}

/** `tag` keeps apart writers that have not reserved the name. */
export function partNameOf(name: string, tag = ''): string {
  const ending = tag + PART_SUFFIX;
  if (Buffer.byteLength(name + ending) <= MAX_NAME_BYTES) return name + ending;
  // Long names that differ only near their ends must not share a partial file.
  const unique = `~${fingerprint(name)}${ending}`;
  return truncateBytes(name, MAX_NAME_BYTES - unique.length) + unique;
}

/** Makes a name from a server safe on every platform. Returns '' if nothing is left of it. */
export function safeFileName(untrusted: string): string {
  if (PLAINLY_SAFE.test(untrusted) && !isReservedName(untrusted)) return untrusted;
  const lastPart = untrusted.slice(0, 4096).split(/[/\\]/).findLast(Boolean) ?? '';
  let name = lastPart
    .replace(INVISIBLE, '')
    .replace(/[<>:"|?*]/g, '_')
    .normalize('NFC');
  name = trimDots(fitName(trimDots(name)));
  if (name.toLowerCase().endsWith(PART_SUFFIX))
    name = `${name.slice(0, -PART_SUFFIX.length)}.sluice_part`;
  return isReservedName(name) ? trimDots(fitName(`_${name}`)) : name;
}

/** A leading dot hides the file, and Windows drops trailing ones. */
function trimDots(name: string): string {
  return name.replace(/^[.\s]+|[.\s]+$/g, '');
}

/** Changes a name only as far as a disk with these rules needs. Leading dots stay. */
export function adaptName(name: string, rules: NameRules): string {
  if (canHoldName(name, rules)) return name;
  const adapted = name.replace(/[<>:"|?*\\\p{Cc}\p{Cs}]/gu, '_').replace(/[. ]+$/, '') || '_';
  return isReservedName(adapted) ? fitName(`_${adapted}`) : adapted;
}

/**
 * Checks a name that the user typed. It may lead into a subfolder, but never out. On Windows the
 * result is adapted, since there `a:b` would name a drive or a hidden stream.
 */
export function requireRelativeName(typed: string, platform: string = process.platform): string {
  const path = platform === 'win32' ? win32 : posix;
  const adapt = (part: string): string =>
    /^\.{0,2}$/.test(part) ? part : adaptName(part, { windowsNames: true });
  const name = platform === 'win32' ? typed.split(/[/\\]/).map(adapt).join(path.sep) : typed;
  const parts = path.normalize(name).split(path.sep);
  const last = parts.at(-1) ?? '';
  if (
    path.isAbsolute(typed) ||
    parts.includes('..') ||
    last === '' ||
    last === '.' ||
    typed.includes('\0')
  ) {
    throw new SluiceError('invalid-name', msg('disk.nameOutsideFolder', { name: typed }));
  }
  if (parts.some((part) => Buffer.byteLength(part) > MAX_NAME_BYTES)) {
    throw new SluiceError('invalid-name', msg('disk.nameTooLong', { limit: MAX_NAME_BYTES }));
  }
  return name;
}

/** `~` at the start is the user's home folder, as in a shell. */
export function expandHome(path: string): string {
  const startsAtHome = (process.platform === 'win32' ? /^~([/\\]|$)/ : /^~(\/|$)/).test(path);
  return startsAtHome ? join(homedir(), path.slice(1)) : path;
}

/** Every local path that a user gives passes through here. Use the result, in which `~` is expanded. */
export function requireAbsolute(typed: string): string {
  const path = expandHome(typed);
  if (!isAbsolute(path) || path.includes('\0')) {
    throw new SluiceError('invalid-input', msg('disk.notAbsolute', { path }));
  }
  return resolve(path);
}
