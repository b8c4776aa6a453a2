import { safeFileName } from '../../base/fs/file-names.ts';
import type { HttpResponse } from './client.ts';
import { decodeAs, decodeText, percentDecode } from '../../base/net/url.ts';

const PARAMETER =
  /(?:^|[;,\s])\s*(filename(?:\*\d*\*?)?)\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^;]*))/gis;
const ENCODED_WORD = /=\?([\w-]+)\?([bq])\?([^?]*)\?=\s*/gi;

/** The name that a browser would give, made safe. */
export function nameOfResponse({ headers, url }: Pick<HttpResponse, 'headers' | 'url'>): string {
  const disposition = headers.get('content-disposition');
  const offered = disposition && safeFileName(dispositionName(disposition));
  const isPage = headers.get('content-type')?.toLowerCase().startsWith('text/html');
  return offered || nameInLink(url) || (isPage ? 'index.html' : 'download');
}

export function nameInLink({ pathname }: URL): string {
  const last = pathname.slice(pathname.lastIndexOf('/') + 1);
  return safeFileName(last.includes('%') ? decodeText(percentDecode(last)) : last);
}

/** Real servers break the grammar of RFC 6266 in many ways, so this reads as browsers do. */
function dispositionName(header: string): string {
  const parameters = new Map<string, string>();
  for (const [, name = '', quoted, bare = ''] of header.matchAll(PARAMETER)) {
    // Only a quote or a backslash is unescaped, since servers send Windows paths as they are.
    const value = quoted?.replace(/\\(["\\])/g, '$1') ?? bare.replace(/[ \t]+$/, '');
    if (!parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), value);
  }
  let continued = '';
  for (let index = 0; ; index++) {
    const piece = parameters.get(`filename*${index}*`) ?? parameters.get(`filename*${index}`);
    if (piece === undefined) break;
    continued += piece;
  }
  return (
    extendedValue(parameters.get('filename*') ?? continued) ||
    plainValue(parameters.get('filename') ?? continued)
  );
}

/** RFC 8187: `charset'language'percent-encoded`. */
function extendedValue(value: string): string {
  const [, charset, encoded] = /^([\w-]+)'[^']*'(.*)$/s.exec(value) ?? [];
  return charset && encoded ? decodeOrNothing(charset, percentDecode(encoded)) : '';
}

function plainValue(raw: string): string {
  const words = raw.replace(ENCODED_WORD, (_, charset: string, coding: string, text: string) => {
    const quoted = text.replace(/_/g, ' ').replace(/=/g, '%');
    return decodeOrNothing(
      charset,
      /b/i.test(coding) ? Buffer.from(text, 'base64') : percentDecode(quoted),
    );
  });
  if (words !== raw) return words;
  const unescaped = percentDecode(raw);
  const text = unescaped.toString();
  // `50%ab.txt` is more likely a plain name than a broken escape.
  return Buffer.from(text).equals(unescaped) ? text : decodeText(Buffer.from(raw, 'latin1'));
}

function decodeOrNothing(charset: string, bytes: Buffer): string {
  try {
    return decodeAs(charset, bytes);
  } catch {
    return '';
  }
}
