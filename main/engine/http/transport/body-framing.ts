import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';

const COMPRESSIONS = ['gzip', 'x-gzip', 'deflate', 'br', 'zstd'];
/** Other words, such as `binary`, say nothing about the bytes, and browsers ignore them. */
const UNDECODABLE = ['compress', 'x-compress', 'base64', 'quoted-printable'];
const LENGTH = /^\+?0*(\d{1,15})(?:\.0+)?\s*(?:;.*|bytes)?$/i;

type Fault = 'statusLine' | 'headSize' | 'length' | 'chunkSize' | 'chunkEnd' | 'transferCoding';

export function malformed(fault: Fault): SluiceError {
  return new SluiceError('bad-response', msg(`http.invalid.${fault}`), { retryable: true });
}

export interface Framing {
  /** Infinity where the body ends with the connection. */
  length: number | 'chunked';
  /** The headers contradict each other, so the connection is not to be used again. */
  isAmbiguous: boolean;
}

/**
 * Decides where a body ends (RFC 9112, 6.3). It leaves `Content-Length` as one plain number or
 * removes it, and moves a compression from `Transfer-Encoding` to `Content-Encoding`.
 */
export function bodyFraming(headers: Map<string, string>): Framing {
  const codings = listOf(headers.get('transfer-encoding'));
  if (codings.some((coding) => UNDECODABLE.includes(coding))) throw malformed('transferCoding');
  const compressions = codings.filter((coding) => COMPRESSIONS.includes(coding));
  if (compressions.length > 0) {
    const all = [...listOf(headers.get('content-encoding')), ...compressions];
    headers.set('content-encoding', all.join(', '));
  }
  if (codings.includes('chunked'))
    return { length: 'chunked', isAmbiguous: headers.delete('content-length') };

  const lengths = listOf(headers.get('content-length')).map((text) => LENGTH.exec(text)?.[1]);
  const [length] = lengths;
  if (lengths.some((other) => other !== length)) throw malformed('length');
  // Browsers take a length that is no number, such as -1, for none.
  if (length === undefined) headers.delete('content-length');
  else headers.set('content-length', length);
  return { length: Number(length ?? Infinity), isAmbiguous: codings.length > 0 };
}

function listOf(value: string | undefined): string[] {
  if (!value) return [];
  return value
    .toLowerCase()
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}
