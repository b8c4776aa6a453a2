import { SluiceError } from '../../../shared/errors.ts';
import { withoutCredentials } from '../../../shared/redact.ts';
import type { HeaderList } from './http-message.ts';

const MAX_LINK_LENGTH = 32_768;
/** Sluice sets these itself; another value would corrupt the transfer. */
const RESERVED_HEADERS = new Set([
  'range',
  'if-range',
  'content-length',
  'transfer-encoding',
  'connection',
  'upgrade',
  'te',
]);

export function isHttp(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** Where a socket connects to. An IPv6 address has no brackets. */
export function addressOf(url: URL): { host: string; port: number } {
  const usualPort = url.protocol === 'http:' ? 80 : url.protocol === 'ftp:' ? 21 : 443;
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port || usualPort) };
}

/** The login in front of a link's host, and the link without it. */
export function splitLogin(url: URL): { bare: URL; login?: { user: string; password: string } } {
  if (!url.username && !url.password) return { bare: url };
  const bare = new URL(url);
  bare.username = bare.password = '';
  const decode = (text: string): string => decodeText(percentDecode(text));
  return { bare, login: { user: decode(url.username), password: decode(url.password) } };
}


export function parseLink(text: string): URL {
  if (text.length > MAX_LINK_LENGTH) {
    throw new SluiceError(
      'limit-exceeded',
      `A link can have at most ${MAX_LINK_LENGTH} characters.`,
    );
  }
  let url: URL;
  try {
    url = new URL(text);
  } catch {
    throw new SluiceError(
      'invalid-input',
      `"${withoutCredentials(text)}" is not a link. It should start with http:// or https://.`,
    );
  }
  if (!isHttp(url))
    throw new SluiceError(
      'unsupported',
      `Links that start with ${url.protocol} are not supported.`,
    );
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
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
      throw new SluiceError('invalid-input', `${JSON.stringify(name)} is not a header name.`);
    }
    if (/[^\t\x20-\x7e\x80-\uffff]/.test(value)) {
      throw new SluiceError(
        'invalid-input',
        `The header ${name} holds a line break or a control character.`,
      );
    }
    if (RESERVED_HEADERS.has(name.toLowerCase())) {
      throw new SluiceError('invalid-input', `Sluice sets the header ${name} itself.`);
    }
  }
}
