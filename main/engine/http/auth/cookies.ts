import type { CookieJar } from 'tough-cookie';
import { asHeaderText } from '../../../base/net/url.ts';
import { inSlices } from '../../../base/async/time-slice.ts';
import type { FileCookie } from '../../credentials/cookie-file.ts';

/** Limits that browsers have too. */
const MAX_COOKIE_LENGTH = 5120;
const MAX_COOKIES_PER_ANSWER = 180;
const LAST_DATE_MS = 8.64e15;

async function openJar(fromFile: FileCookie[]): Promise<CookieJar> {
  const { Cookie, CookieJar } = await import('tough-cookie');
  const jar = new CookieJar(undefined, { looseMode: true });
  await inSlices(fromFile, (slice) => {
    for (const { domain, includesSubdomains, path, secure, expires, name, value } of slice) {
      const cookie = new Cookie({
        key: asHeaderText(name),
        value: asHeaderText(value),
        hostOnly: !includesSubdomains,
        expires: expires === 0 ? 'Infinity' : new Date(Math.min(expires * 1000, LAST_DATE_MS)),
        ...{ domain, path, secure },
      });
      void jar.store.putCookie(cookie);
    }
  });
  return jar;
}

/** Cookies as a browser keeps them. The library loads only once there may be one to send. */
export class Cookies {
  readonly #fromFile: FileCookie[];
  readonly #received: [link: string, setCookie: string][] = [];
  #jar: Promise<CookieJar> | undefined;

  constructor(fromFile: FileCookie[] = []) {
    this.#fromFile = fromFile;
  }

  get isEmpty(): boolean {
    return !this.#jar && this.#fromFile.length === 0 && this.#received.length === 0;
  }

  receive(url: URL, setCookies: string[]): void {
    for (const text of setCookies.slice(0, MAX_COOKIES_PER_ANSWER)) {
      if (text.length <= MAX_COOKIE_LENGTH) this.#received.push([url.href, text]);
    }
  }

  /** The `name=value` pairs whose scope holds the link. */
  async pairsFor(url: URL): Promise<string[]> {
    const jar = await (this.#jar ??= openJar(this.#fromFile));
    for (const [link, text] of this.#received.splice(0))
      jar.setCookieSync(text, link, { ignoreError: true });
    return jar.getCookiesSync(url.href, { sort: true }).map((cookie) => cookie.cookieString());
  }
}
