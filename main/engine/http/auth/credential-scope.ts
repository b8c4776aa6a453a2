import type { ClientCertificate, Login } from '../../../../shared/api/access.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { unlessAborted } from '../../../base/async/abort.ts';
import type { PasswordLogin } from '../../../base/net/http-auth.ts';
import type { HeaderList } from '../../../base/net/http-message.ts';
import { withoutBrowserState } from '../../../base/net/request-headers.ts';
import { asHeaderText, isOriginOrUpgrade, splitLogin } from '../../../base/net/url.ts';
import { TtlCache } from '../../../base/async/ttl-cache.ts';
import type { Services } from '../../core/services.ts';
import {
  isHarmless,
  UNSTORED,
  type Access,
  type Credentials,
} from '../../credentials/request-options.ts';
import type { FileCookie } from '../../credentials/cookie-file.ts';
import { Cookies } from './cookies.ts';
import { createSecretStore } from '../../credentials/secret-store.ts';
import { readCredentials } from '../../credentials/task-secrets.ts';

const CREDENTIALS_KEPT_MS = 600_000;

type Header = HeaderList[number];

/** The credentials of one run. It decides which of them each origin gets. */
export class CredentialScope {
  readonly access: Access;
  readonly credentials: Credentials;
  readonly cookies: Cookies;
  readonly #headers: HeaderList;
  #linkLogins: Record<string, PasswordLogin> | undefined;

  constructor(access: Access, credentials: Credentials, cookies: Cookies) {
    this.access = access;
    this.credentials = credentials;
    this.cookies = cookies;
    this.#headers = withoutBrowserState([
      ...(access.headers ?? []),
      ...(credentials.headers ?? []),
    ]);
    this.#linkLogins = credentials.linkLogins;
  }

  /** Returns the link without its login, which is kept for that link's origin. */
  takeLogin(url: URL): URL {
    const { bare, login } = splitLogin(url);
    if (login) this.#linkLogins = { [bare.origin]: login, ...this.#linkLogins };
    return bare;
  }

  /** The login that the task itself has for an origin. */
  loginFor(url: URL, trusted: URL): Login | { authorization: string } | undefined {
    const logins = this.#linkLogins;
    const inLink =
      logins &&
      (logins[url.origin] ??
        Object.entries(logins).find(([origin]) => isOriginOrUpgrade(url, origin))?.[1]);
    if (!this.#isOwn(url, trusted)) return inLink;
    const header = this.#headers.findLast(([name]) => /^authorization$/i.test(name));
    return header ? { authorization: asHeaderText(header[1]) } : (inLink ?? this.credentials.login);
  }

  clientCertificateFor(url: URL, trusted: URL): ClientCertificate | undefined {
    const { clientCertificate } = this.credentials;
    return clientCertificate && this.#isOwn(url, trusted) ? clientCertificate : undefined;
  }

  /** All but `Authorization`. */
  async headersFor(url: URL, trusted: URL, userAgent: string): Promise<Header[]> {
    const headers = new Map<string, Header>([
      ['host', ['Host', url.host]],
      ['user-agent', ['User-Agent', userAgent || 'Sluice']],
      ['accept', ['Accept', '*/*']],
      ['accept-encoding', ['Accept-Encoding', 'identity']],
    ]);
    const others: Header[] = [];
    const givenCookies: string[] = [];
    const isOwn = this.#isOwn(url, trusted);
    for (const header of this.#headers) {
      if (!isOwn && !isHarmless(header)) continue;
      const name = header[0].toLowerCase();
      const value = asHeaderText(header[1]);
      // A pasted Host only repeats the link's, and would be wrong after an upgrade to another port.
      if (name === 'host' && value === trusted.host) continue;
      if (name === 'cookie') givenCookies.push(...value.split(/;\s*/).filter(Boolean));
      else if (headers.has(name) || isHarmless(header)) headers.set(name, [header[0], value]);
      else if (name !== 'authorization') others.push([header[0], value]);
    }
    const scoped = this.cookies.isEmpty ? [] : await this.cookies.pairsFor(url);
    const cookies = [...withoutReplaced(givenCookies, scoped), ...scoped];
    if (cookies.length > 0) others.push(['Cookie', cookies.join('; ')]);
    return [...headers.values(), ...others];
  }

  #isOwn(url: URL, trusted: URL): boolean {
    return isOriginOrUpgrade(url, this.access.secretsOrigin ?? trusted.origin);
  }
}

/** A server may renew a cookie that came in the user's header. */
function withoutReplaced(given: string[], newer: string[]): string[] {
  const nameOf = (pair: string): string | undefined => pair.split('=', 1)[0];
  return given.filter((pair) => !newer.some((other) => nameOf(other) === nameOf(pair)));
}

/** Opens the secrets of a run once, for all its requests. */
export class CredentialScopes {
  readonly #services: Services;
  readonly #scopes = new WeakMap<Access, CredentialScope>();
  readonly #stored = new TtlCache<Credentials | undefined>(CREDENTIALS_KEPT_MS);
  /** The tasks that came with one cookie file share what servers add to it. */
  readonly #fileCookies = new WeakMap<FileCookie[], Cookies>();

  constructor(services: Services) {
    this.#services = services;
  }

  async of(access: Access, signal: AbortSignal): Promise<CredentialScope> {
    const known = this.#scopes.get(access);
    if (known) return known;
    const hasStored = access.secrets !== undefined || access.linkSecret !== undefined;
    const credentials = hasStored
      ? await unlessAborted(this.#read(access), signal)
      : (access[UNSTORED] ?? {});
    const scope =
      this.#scopes.get(access) ??
      new CredentialScope(access, credentials, this.#cookiesOf(credentials));
    this.#scopes.set(access, scope);
    return scope;
  }

  #cookiesOf({ cookies: fromFile }: Credentials): Cookies {
    if (!fromFile) return new Cookies();
    const cookies = this.#fileCookies.get(fromFile) ?? new Cookies(fromFile);
    this.#fileCookies.set(fromFile, cookies);
    return cookies;
  }

  async #read({ secrets = [], linkSecret }: Access): Promise<Credentials> {
    const store = this.#services.shared(createSecretStore);
    const read = async (name: string): Promise<Credentials | undefined> =>
      (await store.has(name))
        ? this.#stored.get(name, () => readCredentials(name, this.#services))
        : undefined;
    // Without a link's login the server asks for one. Without its cookies it may send a wrong file.
    let all = (linkSecret !== undefined && (await read(linkSecret))) || {};
    for (const name of secrets) {
      const more = await read(name);
      if (!more) {
        throw new SluiceError('auth-required', msg('secrets.gone'));
      }
      all = { ...all, ...more, headers: [...(all.headers ?? []), ...(more.headers ?? [])] };
    }
    return all;
  }
}
