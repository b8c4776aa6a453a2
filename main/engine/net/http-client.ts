import { SluiceError } from '../../../shared/errors.ts';
import type { Services } from '../services.ts';
import { ConnectionPool } from './connection-pool.ts';
import type { HostCooldowns } from './host-cooldowns.ts';
import type { Exchange, HeaderList, RawResponse } from './http-message.ts';
import { retryAfterMs } from './http-status.ts';
import { isHttp, percentDecode } from './links.ts';

const MAX_REDIRECTS = 20;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
/** Any other header of the user's might be a credential, whatever its name. */
const HARMLESS_HEADERS = new Set(['accept', 'accept-language', 'referer', 'user-agent']);

/** How the user wants servers to be approached. It is stored with the task. */
export interface Access {
  headers?: HeaderList | undefined;
  proxy?: string | undefined;
}

export interface HttpRequest extends Omit<Exchange, 'headers'> {
  access: Access;
  /** The link that the user gave. Only its origin gets credentials. Default: `url`. */
  trusted?: URL;
  /** Sent on every hop, such as `Range`. */
  protocolHeaders?: HeaderList;
}

export interface HttpResponse extends RawResponse {
  /** Where the redirects led. */
  url: URL;
}

/** For `services.shared`. */
export function createHttpClient(services: Services): HttpClient {
  const client = new HttpClient(services.cooldowns);
  services.onClose(() => client.close());
  return client;
}

/** GET with redirects. Any final status is a response; the caller consumes or closes its body. */
export class HttpClient {
  readonly #pool = new ConnectionPool();
  readonly #cooldowns: HostCooldowns;

  constructor(cooldowns: HostCooldowns) {
    this.#cooldowns = cooldowns;
  }

  async get(request: HttpRequest): Promise<HttpResponse> {
    const { signal, stallTimeoutMs } = request;
    if (request.access.proxy !== undefined)
      throw new SluiceError('unsupported', 'Proxies are not supported.');
    let { url } = request;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      await this.#cooldowns.waitFor(url.host, signal);
      const response = await this.#pool.send({
        method: request.method,
        url,
        headers: headersFor(url, request),
        signal,
        stallTimeoutMs,
      });
      const cooldownMs = retryAfterMs(response);
      if (cooldownMs !== undefined) this.#cooldowns.begin(url.host, cooldownMs);
      const location = response.headers.get('location');
      if (!REDIRECTS.has(response.status) || location === undefined) return { ...response, url };
      response.body.close();
      url = redirectTarget(location, url);
    }
    throw new SluiceError(
      'too-many-redirects',
      `The link redirects more than ${MAX_REDIRECTS} times.`,
    );
  }

  closeIdle(origin: string): void {
    this.#pool.closeIdle(origin);
  }

  close(): void {
    this.#pool.close();
  }
}

function headersFor(url: URL, request: HttpRequest): HeaderList {
  const { access, protocolHeaders = [], trusted = request.url } = request;
  const isTrusted = url.origin === trusted.origin;
  const own = (access.headers ?? []).filter(
    ([name]) => isTrusted || HARMLESS_HEADERS.has(name.toLowerCase()),
  );
  const defaults: [string, string][] = [
    ['Host', url.host],
    ['User-Agent', 'Sluice'],
    ['Accept', '*/*'],
    ['Accept-Encoding', 'identity'],
  ];
  if (isTrusted && (trusted.username || trusted.password)) {
    const login = percentDecode(`${trusted.username}:${trusted.password}`);
    defaults.push(['Authorization', `Basic ${login.toString('base64')}`]);
  }
  const isReplaced = (name: string): boolean =>
    own.some(([given]) => given.toLowerCase() === name.toLowerCase());
  return [...defaults.filter(([name]) => !isReplaced(name)), ...own, ...protocolHeaders];
}

function redirectTarget(location: string, from: URL): URL {
  const escaped = location.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const url = URL.canParse(escaped, from.href) ? new URL(escaped, from) : undefined;
  if (url && isHttp(url)) return url;
  throw new SluiceError(
    'bad-response',
    `${from.host} redirects to something that is not a web link.`,
  );
}
