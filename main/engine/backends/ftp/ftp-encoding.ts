import { nameFromBytes } from '../../../base/fs/raw-names.ts';

// The connection speaks Latin-1, one character for each byte, so names in any encoding survive.

/** A byte that is not UTF-8 is a lone surrogate, whose low byte is its value (see raw-names.ts). */
export function toWire(text: string): string {
  return text.replace(/\P{ASCII}/gu, (character) =>
    /\p{Cs}/u.test(character)
      ? String.fromCharCode(character.charCodeAt(0) & 0xff)
      : Buffer.from(character).toString('latin1'),
  );
}

export function fromWire(text: string): string {
  return /[\x80-\xff]/.test(text) ? nameFromBytes(Buffer.from(text, 'latin1')) : text;
}
