import type { OutgoingHttpHeaders } from 'node:http';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { onAbort } from '../../../base/async/abort.ts';
import { Semaphores, type RequestKind } from '../../../base/async/semaphore.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { requireSafeHeaders, resolveLink } from '../../../base/net/url.ts';
import type { Services } from '../../core/services.ts';
import type { AuthScheme } from '../auth/auth-scheme.ts';
import { createHttpClient, type HttpClient } from '../client.ts';
import type { RedirectPolicy } from '../redirects.ts';
import { retryAfterMs } from '../status.ts';
import { HttpExchange } from './exchange.ts';

const MAX_BUSY_TRIES = 4;
/** Someone may be waiting for a listing, so a longer `Retry-After` is an error. */
const MAX_BUSY_WAIT_MS = 60_000;

export interface HttpRequest {
  origin: string;
  /** Already escaped, with its query. It is sent as it is. */
  path: string;
  method: string;
  headers?: OutgoingHttpHeaders;
  body?: Uint8Array | undefined;
  /** The answer comes once the server wants the body, which the caller then writes. */
  streams?: boolean;
  /** Only `origin` gets it. Saved logins and .netrc are never used. */
  auth?: AuthScheme | undefined;
  /** Default: a redirect is the answer. */
  redirect?: RedirectPolicy;
  requestKind?: RequestKind;
}

/** The HTTP client as the back ends use it, with a bound on the connections of one account. */
export class HttpSession {
  readonly #limits = new Semaphores({ command: 8, download: 8, upload: 8 });
  readonly #services: Services;
  readonly #client: HttpClient;
  readonly #origins = new Set<string>();

  constructor(services: Services) {
    this.#services = services;
    this.#client = services.shared(createHttpClient);
  }

  /** Resolves with the head of the answer. It waits out a short `Retry-After`, and asks again. */
  async send(request: HttpRequest, { signal, timeoutMs }: CallOptions): Promise<HttpExchange> {
    const { origin, path, method, body, streams, auth = null, redirect = 'manual' } = request;
    const url = resolveLink(origin + path);
    const protocolHeaders = Object.entries(request.headers ?? {}).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, String(value)] as const],
    );
    requireSafeHeaders(protocolHeaders);
    this.#origins.add(url.origin);
    const leave = await this.#limits.enter(request.requestKind ?? 'command', signal);
    const stopListening = onAbort(signal, leave);
    const release = (): void => {
      stopListening();
      leave();
    };
    try {
      for (let tries = 1; ; tries++) {
        this.#throwIfLongCooldown(url.host);
        const response = await this.#client.send({
          ...{ url, method, protocolHeaders, auth, redirect, signal },
          body: streams ? 'stream' : body,
          // A scope of its own keeps a server's session cookies from standing in for the login.
          access: {},
          ownConnection: true,
          stallTimeoutMs: timeoutMs,
        });
        if (retryAfterMs(response) === undefined || tries === MAX_BUSY_TRIES)
          return new HttpExchange(response, response.url.host, release);
        response.body.close();
      }
    } catch (error) {
      release();
      throw error;
    }
  }

  close(): void {
    for (const origin of this.#origins) this.#client.closeIdle(origin);
  }

  #throwIfLongCooldown(host: string): void {
    const waitMs = (this.#services.cooldowns.until(host) ?? 0) - Date.now();
    if (waitMs <= MAX_BUSY_WAIT_MS) return;
    const message = msg('http.coolingDown', { host, seconds: Math.ceil(waitMs / 1000) });
    throw new SluiceError('server-busy', message, { retryable: true });
  }
}

/** Leaves only what RFC 3986 calls unreserved. */
export function escapeComponent(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
