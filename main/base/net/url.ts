import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { withoutCredentials } from '../../../shared/redact.ts';
import { exactHref, resolveLink } from './exact-url.ts';
import type { HeaderList } from './http-message.ts';

export { exactHref, resolveLink };

const MAX_LINK_LENGTH = 32_768;

export function isHttp(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** Whether credentials for `origin` are also for `url`: it is that origin, or its upgrade to HTTPS. */
export function isOriginOrUpgrade(url: URL, origin: string): boolean {
  if (url.origin === origin) return true;
  return url.protocol === 'https:' && origin.replace(/:\d+$/, '') === `http://${url.hostname}`;
}

/** Where a socket connects to. An IPv6 address has no brackets. */
export function addressOf(url: URL): { host: string; port: number } {
  const usualPort = url.protocol === 'http:' ? 80 : url.protocol === 'ftp:' ? 21 : 443;
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port || usualPort) };
}

/** The login in front of a link's host, and the link without it. */
export function splitLogin(url: URL): { bare: URL; login?: { user: string; password: string } } {
  if (!url.username && !url.password) return { bare: url };
  const bare = resolveLink(exactHref(url));
  bare.username = bare.password = '';
  const decode = (text: string): string => decodeText(percentDecode(text));
  return { bare, login: { user: decode(url.username), password: decode(url.password) } };
}

function faultOf(link: string) {
  if (/^https?:\/\/[^/?#@]*:[^@]*[/?#][^@]*@/i.test(link.slice(0, 2048))) return 'url.invalidLogin';
  return /^https?:\/\//i.test(link) ? 'url.invalidHost' : 'url.invalid';
}

/** The result keeps its path and query exactly as they were given. */
export function parseLink(text: string): URL {
  if (text.length > MAX_LINK_LENGTH)
    throw new SluiceError('limit-exceeded', msg('url.tooLong', { max: MAX_LINK_LENGTH }));
  let url: URL;
  try {
    url = resolveLink(text);
  } catch {
    throw new SluiceError('invalid-input', msg(faultOf(text), { text: withoutCredentials(text) }));
  }
  if (!isHttp(url))
    throw new SluiceError('unsupported', msg('url.unsupported', { scheme: url.protocol }));
  return url;
}

/** Bytes that are not UTF-8 are taken as Windows-1252, as browsers do. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeAs('windows-1252', bytes);
  }
}

export function decodeAs(charset: string, bytes: Uint8Array): string {
  // Streaming avoids a shortcut in some Node versions that reads Windows-1252 as Latin-1.
  return new TextDecoder(charset).decode(bytes, { stream: true });
}

/** Takes raw bytes as Latin-1, and leaves a `%` that starts no escape as it is. */
export function percentDecode(raw: string): Buffer {
  const decoded = raw.replace(/%([0-9a-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return Buffer.from(decoded, 'latin1');
}

/** A user's text as the bytes that a header carries. */
export function asHeaderText(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** Refuses what would let a header's text become part of the request's structure. */
export function requireSafeHeaders(headers: HeaderList): void {
  for (const [name, value] of headers) {
    if (!/^:?[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw new SluiceError('invalid-input', msg('header.badName', { name: JSON.stringify(name) }));
    if (/[^\t\x20-\x7e\x80-\uffff]/.test(value))
      throw new SluiceError('invalid-input', msg('header.badValue', { name }));
  }
}
