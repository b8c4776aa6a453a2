import { isUtf8 } from 'node:buffer';
import { decodeAs, decodeText, percentDecode } from '../../base/net/url.ts';

// Real servers break the grammar of RFC 6266 in many ways, so this reads as browsers do.

const ENDS_VALUE = String.raw`(?:\s*(?:[;,]|$)|\s+[\w*-]+=)`;
/** Up to the quote that ends the parameter, with unescaped quotes inside. Else up to the first. */
const QUOTED = String.raw`"((?:[^"\\]|\\.|"(?!${ENDS_VALUE}))*)"(?=${ENDS_VALUE})|"((?:[^"\\]|\\.)*)"?`;
/** Other parameters are matched only so that nothing inside their quotes is taken for a name. */
const PARAMETER = new RegExp(
  String.raw`(?:^|[;,\s])(?:(filename(?:\*\d*\*?)?)\s*=\s*(?:${QUOTED}|([^;]*))|[\w-]+="[^"]*")`,
  'gis',
);
const ENCODED_WORD = /=\?([\w-]+)(?:\*[\w-]+)?\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?/gi;
const MAX_HEADER_LENGTH = 8192;

/** The file name in a `Content-Disposition`, not yet made safe. `charset` is the page's. */
export function dispositionName(header: string, charset: string | undefined): string {
  const parameters = new Map<string, string>();
  for (const match of header.slice(0, MAX_HEADER_LENGTH).matchAll(PARAMETER)) {
    const [, name = '', wellEnded, quoted = wellEnded, bare = ''] = match;
    // Only a quote or a backslash is unescaped, since servers send Windows paths as they are.
    const value = quoted?.replace(/\\(["\\])/g, '$1') ?? bare.replace(/[ \t]+$/, '');
    if (value && !parameters.has(name.toLowerCase()))
      parameters.set(name.toLowerCase(), value.replace(/^"(.*)"$/s, '$1'));
  }
  let continued = '';
  for (let index = 0; ; index++) {
    const piece = parameters.get(`filename*${index}*`) ?? parameters.get(`filename*${index}`);
    if (piece === undefined) break;
    continued += piece;
  }
  const extended = parameters.get('filename*') ?? continued;
  return (
    extendedValue(extended) ||
    plainValue(parameters.get('filename') ?? extended.replace(/^[\w-]*'[\w-]*'/, ''), charset)
  );
}

/** UTF-8 where the bytes are that, else the page's charset where they fit it, else Windows-1252. */
export function decodeName(bytes: Buffer, charset: string | undefined): string {
  return (!isUtf8(bytes) && decodeLegacy(bytes, charset)) || decodeText(bytes);
}

/** RFC 8187: `charset'language'percent-encoded`. */
function extendedValue(value: string): string {
  const [, charset, encoded] = /^([\w-]+)'[^']*'(.*)$/s.exec(value) ?? [];
  return charset && encoded ? decodeOrNothing(charset, percentDecode(encoded)) : '';
}

function plainValue(raw: string, charset: string | undefined): string {
  const words = raw.replace(ENCODED_WORD, (_, own: string, coding: string, text: string) => {
    const quoted = text.replace(/_/g, ' ').replace(/=/g, '%');
    return decodeOrNothing(
      own,
      /b/i.test(coding) ? Buffer.from(text, 'base64') : percentDecode(quoted),
    );
  });
  if (words !== raw) return words;
  const unescaped = percentDecode(raw);
  if (isUtf8(unescaped)) return unescaped.toString();
  // `50%ab.txt` is more likely a plain name than a broken escape.
  const isEscaped = /(%[89a-f][\da-f].*){2}/i.test(raw);
  return (
    (isEscaped && decodeLegacy(unescaped, charset)) ||
    decodeName(Buffer.from(raw, 'latin1'), charset)
  );
}

/** Empty unless the charset is a legacy one in which the bytes are valid. */
function decodeLegacy(bytes: Buffer, charset: string | undefined): string {
  if (charset === undefined || /^(utf|ucs|unicode)/i.test(charset)) return '';
  const text = decodeOrNothing(charset, bytes);
  return text.includes('\ufffd') ? '' : text;
}

function decodeOrNothing(charset: string, bytes: Buffer): string {
  try {
    return decodeAs(charset, bytes);
  } catch {
    return '';
  }
}
