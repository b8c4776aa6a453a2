import { isUtf8 } from 'node:buffer';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { decodeAs, decodeText } from '../net/url.ts';
import { lineCounter } from './text-slices.ts';

const SAMPLE_BYTES = 4096;
const MAX_STRAY_ZEROS = 2;
const WEIGHED_BYTES = 1 << 20;
const NOT_ASCII = /[\x80-\xff]+/g;
const DECLARED_ENCODING = /<\?xml[^>]*encoding\s*=\s*["']([\w-]+)|<meta[^>]*charset=["']?([\w-]+)/i;

function markedEncoding(bytes: Buffer): string | undefined {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') {
    throw new SluiceError('invalid-input', msg('links.utf32'));
  }
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  // Links are mostly ASCII, so in UTF-16 without a mark every other byte is zero.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (side: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) <= sample.length / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeDeclared(bytes: Buffer, charset: string | undefined): string | undefined {
  const [, inXml, inPage] = DECLARED_ENCODING.exec(bytes.toString('latin1', 0, SAMPLE_BYTES)) ?? [];
  const name = charset ?? inXml ?? inPage;
  // By now the bytes have shown that they are neither UTF-8 nor UTF-16.
  if (name === undefined || /^utf/i.test(name)) return undefined;
  try {
    return decodeAs(name, bytes);
  } catch {
    return undefined;
  }
}

export interface Decoded {
  text: string;
  /** The first line that had to be taken as Windows-1252, which nothing in a file can confirm. */
  guessedAt?: number;
}

/** A list that several programs have written to can be UTF-8 in most places but not in all. */
function decodeByGuess(bytes: Buffer): Decoded {
  const raw = bytes.toString('latin1');
  const isValid = ([run]: RegExpMatchArray): boolean => isUtf8(Buffer.from(run, 'latin1'));
  let [balance, firstStray] = [0, -1];
  for (const run of raw.slice(0, WEIGHED_BYTES).matchAll(NOT_ASCII)) {
    balance += isValid(run) ? 1 : -1;
    if (firstStray < 0 && !isValid(run)) firstStray = run.index;
  }
  const text =
    balance > 0 || (balance === 0 && firstStray >= 0)
      ? raw.replace(NOT_ASCII, (run) => decodeText(Buffer.from(run, 'latin1')))
      : decodeAs('windows-1252', bytes);
  const before = tidyText(raw.slice(0, firstStray < 0 ? raw.search(NOT_ASCII) : firstStray));
  const guessedAt = lineCounter(before)(before.length);
  return { text: tidyText(text), guessedAt };
}

/** Reads UTF-8, UTF-16, a declared encoding or else Windows-1252. `charset` is a server's word. */
export function decodeDocument(bytes: Buffer, charset?: string): Decoded {
  const marked = markedEncoding(bytes);
  if (marked) return { text: tidyText(decodeAs(marked, bytes)) };
  if (bytes.subarray(0, SAMPLE_BYTES).filter((byte) => byte === 0).length > MAX_STRAY_ZEROS) {
    throw new SluiceError('invalid-input', msg('links.not-text'));
  }
  const text = isUtf8(bytes) ? bytes.toString() : decodeDeclared(bytes, charset);
  return text === undefined ? decodeByGuess(bytes) : { text: tidyText(text) };
}

/** Ends every line with `\n`, and drops the marks that some editors put around a file. */
export function tidyText(text: string): string {
  const unmarked = text.replace(/^\ufeff+/, '');
  return (unmarked.endsWith('\x1a') ? unmarked.slice(0, -1) : unmarked).replace(
    /\r\r\n|\r\n?|[\u0085\u2028\u2029]/g,
    '\n',
  );
}
