import { isUtf8 } from 'node:buffer';
import { SluiceError } from '../../../shared/errors.ts';
import { decodeAs, decodeText } from '../net/links.ts';

const SAMPLE_BYTES = 4096;
const DECLARED_ENCODING = /<\?xml[^>]*encoding\s*=\s*["']([\w-]+)|<meta[^>]*charset=["']?([\w-]+)/i;

function markedEncoding(bytes: Buffer): string | undefined {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') {
    throw new SluiceError('invalid-input', 'The file is in UTF-32. Save it as UTF-8.');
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

/** A list that several programs have appended to can be UTF-8 in one line and not in the next. */
function decodeByLine(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[\x80-\xff][^\r\n]*/g, (rest) => decodeText(Buffer.from(rest, 'latin1')));
}

function decode(bytes: Buffer, charset: string | undefined): string {
  const marked = markedEncoding(bytes);
  if (marked) return decodeAs(marked, bytes);
  if (bytes.subarray(0, SAMPLE_BYTES).includes(0)) {
    throw new SluiceError(
      'invalid-input',
      'The file is not text. Save a spreadsheet or a document as CSV or plain text first.',
    );
  }
  if (isUtf8(bytes)) return bytes.toString();
  return decodeDeclared(bytes, charset) ?? decodeByLine(bytes);
}

/** Reads UTF-8, UTF-16, a declared encoding or else Windows-1252. `charset` is a server's word. */
export function decodeDocument(bytes: Buffer, charset?: string): string {
  return tidyText(decode(bytes, charset));
}

/** Ends every line with `\n`, and drops the marks that some editors put around a file. */
export function tidyText(text: string): string {
  const unmarked = text.replace(/^\ufeff+/, '');
  return (unmarked.endsWith('\x1a') ? unmarked.slice(0, -1) : unmarked).replace(
    /\r\r\n|\r\n?|[\u0085\u2028\u2029]/g,
    '\n',
  );
}
