import { printable } from '../output/printable.ts';

/** Control characters, and the bytes of a name that is not UTF-8. */
const UNTYPABLE = /[\p{Cc}\udc80-\udcff]/gu;

/** A path in a form that can be typed back: `caf\xe9.txt`. */
export function pathText(path: string): string {
  return path.replace(
    UNTYPABLE,
    (character) => `\\x${(character.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`,
  );
}

/** Whether the user means this path: as it is, as it is listed, or as a shell passes its bytes. */
export function isTypedAs(path: string, typed: string): boolean {
  const lossy = path.replace(/[\udc80-\udcff]/gu, '\ufffd');
  const forms = [path, printable(pathText(path)), lossy];
  return forms.some((form) => form.normalize() === typed.normalize());
}

/** The start of a typed path, up to where it may differ from the real one. */
export function literalStart(typed: string): string {
  return typed.replace(/[\\\ufffd].*/s, '');
}
