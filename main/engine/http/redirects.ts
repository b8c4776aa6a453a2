import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { ResponseHead } from '../../base/net/http-message.ts';
import { isHttp, resolveLink } from '../../base/net/url.ts';

export const MAX_REDIRECTS = 20;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** Returns where to go instead, or throws. With `manual`, a redirect is the answer. */
export type RedirectPolicy = 'manual' | ((from: URL, to: URL) => URL);

/** The link leads to an FTP server, which the HTTP client cannot follow but its caller may. */
export class FtpRedirect extends SluiceError {
  readonly url: URL;

  constructor(from: URL, to: URL) {
    super('bad-response', msg('http.badRedirect', { host: from.host }));
    this.url = to;
  }
}

export function isRedirect({ status, headers }: ResponseHead): boolean {
  return REDIRECTS.has(status) && headers.has('location');
}

export function redirectTarget({ headers }: ResponseHead, from: URL): URL {
  // The bytes go back to the server as they came, whatever their charset.
  const location = (headers.get('location') ?? '').replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const url = URL.canParse(location, from.href) ? resolveLink(location, from) : undefined;
  if (url && isHttp(url)) return url;
  if (url && /^ftps?:$/.test(url.protocol)) throw new FtpRedirect(from, url);
  throw new SluiceError('bad-response', msg('http.badRedirect', { host: from.host }));
}
