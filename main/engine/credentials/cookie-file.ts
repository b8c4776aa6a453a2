import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';

const MAX_COOKIES = 20_000;

export interface FileCookie {
  domain: string;
  includesSubdomains: boolean;
  path: string;
  secure: boolean;
  /** Seconds since the epoch; 0 lasts for the session. */
  expires: number;
  name: string;
  value: string;
}

/** Reads the Netscape format that curl and browser extensions write, without what has expired. */
export function parseCookieFile(text: string, now = Date.now()): FileCookie[] {
  const cookies: FileCookie[] = [];
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const line = raw.trimStart().replace(/^#HttpOnly_/i, '');
    if (line === '' || line.startsWith('#')) continue;
    const cookie = parseLine(line);
    // The line itself is not quoted, since it may hold a secret.
    if (!cookie) {
      throw new SluiceError('invalid-input', msg('cookies.badLine', { line: index + 1 }));
    }
    if (cookie.expires === 0 || cookie.expires * 1000 > now) cookies.push(cookie);
    if (cookies.length > MAX_COOKIES)
      throw new SluiceError('limit-exceeded', msg('cookies.tooMany', { max: MAX_COOKIES }));
  }
  return cookies;
}

function parseLine(line: string): FileCookie | undefined {
  // Text that was copied from a page has spaces for its tabs.
  const [domain = '', subdomains = '', path = '', secure = '', expires = '', name, ...value] =
    line.split(line.includes('\t') ? '\t' : / +/);
  const isWellFormed =
    name !== undefined &&
    /^(true|false){2}$/i.test(subdomains + secure) &&
    /^(-?\d+(\.\d+)?)?$/.test(expires) &&
    !/\p{Cc}/u.test(name + value.join(''));
  if (!isWellFormed) return undefined;
  return {
    // wget adds a port, though cookies know nothing of ports.
    domain: domain
      .toLowerCase()
      .replace(/^\./, '')
      .replace(/^([^:]*):\d+$/, '$1'),
    includesSubdomains: subdomains.toLowerCase() === 'true',
    path: path || '/',
    secure: secure.toLowerCase() === 'true',
    expires: Math.max(0, Number(expires)),
    name,
    value: value.join(' '),
  };
}
