import { isUtf8 } from 'node:buffer';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { percentDecode } from '../net/url.ts';

/** Links of other download managers: the real link in Base64, between two markers. */
const WRAPPED_LINK = /^(thunder|flashget|qqdl):\/\/([^&]*)/i;
const MARKERS = /^AA(.*)ZZ$|^\[FLASHGET\](.*)\[FLASHGET\]$/s;

const HOST = String.raw`(?:localhost|\d{1,3}(?:\.\d{1,3}){3}|\[[\da-f:]+\]|(?:[\p{L}\d-]+\.)+\p{L}[\p{L}\d-]+)`;
/** A login needs its password, or the text is more likely an email address. */
const LOGIN = String.raw`(?!(?:https?|s?ftps?|mailto|sips?|xmpp):)[^\s/:?#]+:[^\s/?#]*@`;
/** `a.zip` could be a host too, so it takes a port, a path or `www.` to make a link. */
const WITHOUT_SCHEME = new RegExp(
  String.raw`^(?:\/\/)?(?:${LOGIN})?(?:(?=www\.)${HOST}(?=$|\?)|${HOST}(?::(\d{1,5})(?=$|[/?])|(?=\/)))`,
  'iu',
);

export const isLinkWithoutScheme = (text: string): boolean => WITHOUT_SCHEME.test(text);

function unwrap(scheme: string, encoded: string): string {
  const bytes = Buffer.from(percentDecode(encoded).toString().replace(/\/$/, ''), 'base64');
  // Older links are in GBK, and their servers expect those bytes.
  const text = isUtf8(bytes)
    ? bytes.toString()
    : bytes
        .toString('latin1')
        .replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const [, thunder, flashget] = MARKERS.exec(text.trim()) ?? [];
  const link = (thunder ?? flashget ?? text).trim();
  // Other schemes would use this computer's keys and logins on a host that the user cannot see.
  if (/^(?:https?|ftps?):\/\//i.test(link)) return link;
  const inner = /^(?:magnet:|[a-z][a-z\d]*:(?=\/\/))/i.exec(link)?.[0];
  throw inner
    ? new SluiceError('unsupported', msg('links.unsupported-scheme', { scheme: inner }))
    : new SluiceError('invalid-input', msg('links.damaged-wrapper', { scheme }));
}

/** Unwraps a `thunder:` link and its kin, and adds a missing scheme as curl does. */
export function normalizeLink(text: string): string {
  if (text.startsWith('http://') || text.startsWith('https://')) return text;
  const [, scheme, encoded = ''] = WRAPPED_LINK.exec(text.trim()) ?? [];
  if (scheme) return unwrap(scheme.toLowerCase(), encoded);
  const bare = WITHOUT_SCHEME.exec(text.trim());
  if (!bare) return text;
  return `${bare[1] === '443' ? 'https' : 'http'}://${text.trim().replace(/^\/\//, '')}`;
}
