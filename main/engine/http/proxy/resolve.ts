import type { Environment } from '../../../../shared/api/downloads.ts';
import { hasCode } from '../../../../shared/errors.ts';
import { DIRECT, parseProxy, type Proxy } from '../../../../shared/proxy-address.ts';
import type { Access, Credentials } from '../../credentials/request-options.ts';
import { createSavedLogins } from '../../credentials/saved-logins.ts';
import type { Services } from '../../core/services.ts';
import { readEnvironment } from '../../../base/net/environment.ts';
import { bypassesProxy } from '../../../base/net/no-proxy.ts';
import { TtlCache } from '../../../base/async/ttl-cache.ts';
import { PasswordGuard } from '../auth/password-guard.ts';
import { proxyLoginError } from './auth.ts';

const MAX_GUARDS = 1000;
const SYSTEM_ANSWER_MS = 5000;
const PAC_SCHEMES = new Map([
  ['PROXY', 'http'],
  ['HTTPS', 'https'],
  ['SOCKS', 'socks4'],
  ['SOCKS4', 'socks4'],
  ['SOCKS5', 'socks5'],
]);

/** Reads an answer such as `PROXY a:3128; SOCKS5 b:1080; DIRECT`. */
export function parseSystemAnswer(answer: string): string[] {
  return answer
    .split(';')
    .map((entry) => entry.trim().split(/\s+/))
    .filter(([kind]) => kind)
    .map(([kind = '', address]) =>
      address ? `${PAC_SCHEMES.get(kind) ?? kind}://${address}` : DIRECT,
    );
}

export interface ProxyRequest {
  url: URL;
  access: Access;
  credentials: Credentials;
  signal: AbortSignal;
  /** It belongs to a request that has got through the proxy already. */
  isNested?: boolean | undefined;
}

/** For `services.shared`. */
export function createProxyResolver(services: Services): ProxyResolver {
  return new ProxyResolver(services);
}

/** The task's own proxy counts first, then the settings, the environment and the system. */
export class ProxyResolver {
  readonly #services: Services;
  readonly #ownEnvironment = readEnvironment();
  readonly #systemAnswers = new TtlCache<string[]>(SYSTEM_ANSWER_MS);
  readonly #guards = new Map<string, PasswordGuard>();

  constructor(services: Services) {
    this.#services = services;
    services.events.on('access.loginsChanged', () => this.#guards.clear());
  }

  /** Runs `use` with each proxy in turn, until one works. Undefined is a direct connection. */
  async through<Value>(
    request: ProxyRequest,
    use: (proxy: Proxy | undefined) => Promise<Value>,
  ): Promise<Value> {
    const candidates = await this.#candidatesFor(request.url, request.access, request.credentials);
    for (;;) {
      const proxy = candidates.shift();
      try {
        const isGuarded = proxy?.login && !request.isNested;
        return await (isGuarded ? this.#guarded(proxy, request, use) : use(proxy));
      } catch (error) {
        if (candidates.length === 0 || !hasCode(error, 'proxy')) throw error;
        // A proxy that wants a login is working, so it is not bypassed.
        if (error.signIn && candidates[0]?.origin !== proxy?.origin) throw error;
      }
    }
  }

  async #guarded<Value>(
    proxy: Proxy,
    { url, signal }: ProxyRequest,
    use: (proxy: Proxy) => Promise<Value>,
  ): Promise<Value> {
    const key = JSON.stringify(proxy);
    const guard = this.#guards.get(key) ?? new PasswordGuard();
    if (this.#guards.size >= MAX_GUARDS) this.#guards.clear();
    this.#guards.set(key, guard);
    const release = await guard.admit(url.href, proxy.origin, signal);
    if (!release) throw proxyLoginError(proxy);
    try {
      const value = await use(proxy);
      guard.accepted();
      return value;
    } catch (error) {
      if (hasCode(error, 'proxy') && error.signIn) guard.refused(url.href, proxy.origin);
      throw error;
    } finally {
      release();
    }
  }

  /** What to try in turn: each proxy with each login known for it. */
  async #candidatesFor(url: URL, access: Access, own: Credentials): Promise<(Proxy | undefined)[]> {
    const candidates: (Proxy | undefined)[] = [];
    for (const address of await this.#addressesFor(url, access)) {
      if (address === DIRECT) candidates.push(undefined);
      else candidates.push(...(await this.#withLogins(parseProxy(address), access, own)));
    }
    return candidates.length > 0 ? candidates : [undefined];
  }

  #addressesFor(url: URL, access: Access): string[] | Promise<string[]> {
    if (access.proxy !== undefined) return [access.proxy];
    const { store, resolveSystemProxy } = this.#services;
    const { proxy, noProxy } = store.settings.current;
    if (bypassesProxy(url, noProxy)) return [];
    if (proxy !== '') return [proxy];
    const environment: Environment = access.environment ?? this.#ownEnvironment;
    const address = url.protocol === 'http:' ? environment.httpProxy : environment.httpsProxy;
    // A command behaves the same whether or not the app runs its work.
    const asksSystem = access.environment ? undefined : resolveSystemProxy;
    if (address !== undefined) return bypassesProxy(url, environment.noProxy) ? [] : [address];
    if (!asksSystem || bypassesProxy(url, environment.noProxy)) return [];
    return this.#systemAnswers.get(url.origin, () =>
      asksSystem(`${url.origin}/`).then(parseSystemAnswer),
    );
  }

  async #withLogins(proxy: Proxy, access: Access, own: Credentials): Promise<Proxy[]> {
    const site = { origin: proxy.origin, isProxy: true };
    const isUntrusted = access.anonymous && access.proxy !== undefined;
    const saved = isUntrusted
      ? undefined
      : await this.#services.shared(createSavedLogins).get(site);
    const logins = [proxy.login ?? own.proxyLogins?.[proxy.origin], saved].filter(
      (login) => login !== undefined && 'user' in login,
    );
    return logins.length > 0 ? logins.map((login) => ({ ...proxy, login })) : [proxy];
  }
}
