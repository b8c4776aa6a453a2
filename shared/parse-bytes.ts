import { SluiceError } from './errors.ts';
import { msg } from './messages/message.ts';

/** Reads a size or a rate such as `500K`, `1.5M` or `2 MiB/s`; units are powers of 1024. */
export function parseBytes(text: string): number {
  const match = /^(\d+(?:\.\d*)?|\.\d+)\s*(?:([KMGT])i?)?B?(?:\/s)?$/i.exec(text.trim());
  if (!match) {
    throw new SluiceError('invalid-input', msg('bytes.invalid', { text }));
  }
  const power = match[2] ? 'KMGT'.indexOf(match[2].toUpperCase()) + 1 : 0;
  return Math.ceil(Number(match[1]) * 1024 ** power);
}
