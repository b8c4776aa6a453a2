import type { Environment } from '../../../../shared/api/downloads.ts';
import { DIRECT, parseProxy, type Proxy } from '../../../../shared/proxy-address.ts';
import type { Access, Credentials } from '../../credentials/request-options.ts';
import { createSavedLogins } from '../../credentials/saved-logins.ts';
import type { Services } from '../../core/services.ts';
import { readEnvironment } from '../../../base/net/environment.ts';
import { bypassesProxy } from '../../../base/net/no-proxy.ts';
import { TtlCache } from '../../../base/async/ttl-cache.ts';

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
    .map(([kind = '', place]) => (place ? `${PAC_SCHEMES.get(kind) ?? kind}://${place}` : DIRECT));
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

  constructor(services: Services) {
    this.#services = services;
  }

  async proxyFor(url: URL): Promise<Proxy | undefined> {
    return (await this.waysTo(url, {}, {}))[0];
  }

  /** What to try in turn: each proxy with each login known for it. Undefined is no proxy. */
  async waysTo(url: URL, access: Access, own: Credentials): Promise<(Proxy | undefined)[]> {
    const ways: (Proxy | undefined)[] = [];
    for (const address of await this.#addressesFor(url, access)) {
      if (address === DIRECT) ways.push(undefined);
      else ways.push(...(await this.#withLogins(parseProxy(address), access, own)));
    }
    return ways.length > 0 ? ways : [undefined];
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
    const isStrangers = access.anonymous && access.proxy !== undefined;
    const saved = isStrangers
      ? undefined
      : await this.#services.shared(createSavedLogins).get(site);
    const logins = [proxy.login ?? own.proxyLogins?.[proxy.origin], saved].filter(
      (login) => login !== undefined && 'user' in login,
    );
    return logins.length > 0 ? logins.map((login) => ({ ...proxy, login })) : [proxy];
  }
}
