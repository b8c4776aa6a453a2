import { hasCode } from '../../../shared/errors.ts';
import { delay, ignore, unlessAborted, withChildSignal } from '../../base/async/abort.ts';
import type { Body } from '../../base/net/http-message.ts';
import type { Services } from '../core/services.ts';
import { createHttpClient, type HttpRequest, type HttpResponse } from '../http/client.ts';
import { retryAfterMs } from '../http/status.ts';
import { HostLoad, type Slot } from './host-load.ts';

const BUSY_STATUSES = [429, 503, 509];
/** A 403 or a dropped connection is how some hosts enforce a limit, but only a low one. */
const MAX_UNSTATED_LIMIT = 4;
/** How long a server may go on counting a connection that has ended. */
const CLOSE_LAG_MS = 250;
const MAX_ANSWER_WAIT_MS = 1000;
const MAX_COOLDOWN_WAIT_MS = 60_000;
const MAX_ATTEMPTS = 8;
const MAX_IDLE_HOSTS = 1000;

export interface LimitedRequest extends HttpRequest {
  method?: 'GET' | undefined;
  /** Called when the request has to wait for other connections to the host. */
  onWait?: ((host: string) => void) | undefined;
}

type Outcome =
  { response: HttpResponse; error?: undefined } | { response?: undefined; error: unknown };

/** Names an outcome that a host could give because it has too many connections from us. */
function refusalIn({ response, error }: Outcome): string | undefined {
  if (response)
    return [403, ...BUSY_STATUSES].includes(response.status) ? `${response.status}` : undefined;
  return hasCode(error, 'network', 'connection-refused', 'timeout') ? error.code : undefined;
}

function unwrap({ response, error }: Outcome): HttpResponse {
  if (response) return response;
  throw error;
}

function releasing(body: Body, release: () => void): Body {
  return {
    consume: (sink) => body.consume(sink).finally(release),
    peek: (bytes) => body.peek(bytes),
    close() {
      body.close();
      release();
    },
  };
}

/** How many of the requests that are open now the host serves. */
async function countServed(hosts: HostLoad[], signal: AbortSignal): Promise<number> {
  const slots = hosts.flatMap((host) => [...host.slots]);
  const answered = Promise.all(slots.map((slot) => slot.answered.promise));
  await withChildSignal(signal, (own) =>
    unlessAborted(Promise.race([answered, delay(MAX_ANSWER_WAIT_MS, own).catch(ignore)]), own),
  );
  return slots.filter(({ servedAt }) => servedAt !== undefined).length;
}

/** For `services.shared`. */
export function createHostConnections(services: Services): HostConnections {
  return new HostConnections(services);
}

/**
 * Sends the requests of all downloads, and learns how many connections each host allows. A request
 * that is refused because of our other ones waits for them, so it costs its task no retry.
 */
export class HostConnections {
  readonly #services: Services;
  readonly #hosts = new Map<string, HostLoad>();

  constructor(services: Services) {
    this.#services = services;
  }

  hasRoom(host: string): boolean {
    return this.#hosts.get(host)?.hasRoom ?? true;
  }

  /** A `surplus` request never waits. The body of a response that is no success is closed. */
  async get(request: LimitedRequest): Promise<HttpResponse> {
    const { signal, surplus, onWait } = request;
    const first = this.#host(request.url.host);
    let [name, host, ceiling] = [request.url.host, first, Infinity];
    let slot = surplus || host.hasRoom ? host.take() : undefined;
    if (!slot) onWait?.(name);
    slot ??= (await host.waitForSlot(ceiling, signal)) ?? host.take();
    for (let attempts = 1, lagRetries = 0; ; attempts++) {
      const sentAt = performance.now();
      const outcome = await this.#send(request, host, slot);
      const { response } = outcome;
      if (response) host = this.#host((name = response.url.host));
      const refusal = refusalIn(outcome);
      if (refusal === undefined) {
        if (response && response.status < 300) host.learnLimit(ceiling);
        return unwrap(outcome);
      }

      const served = await countServed(host === first ? [host] : [host, first], signal);
      const isBusy = BUSY_STATUSES.includes(response?.status ?? 0);
      const cooldownMs = response && retryAfterMs(response);
      const wasJustServed = host.lastServedAt > sentAt - CLOSE_LAG_MS;
      if (surplus && (served > 0 || wasJustServed)) {
        // Only a clear answer counts here, since a link that has run out refuses too.
        if (isBusy) host.learnLimit(Math.max(1, served));
        return unwrap(outcome);
      }
      if (cooldownMs !== undefined) this.#services.cooldowns.begin(name, cooldownMs);
      const mayBeCongestion =
        served > 0 || (wasJustServed && refusal !== 'timeout' && ++lagRetries <= 2);
      const mayWait =
        !surplus && attempts < MAX_ATTEMPTS && (cooldownMs ?? 0) <= MAX_COOLDOWN_WAIT_MS;
      let next: Slot | undefined;
      if (mayBeCongestion && mayWait && !host.isRealRefusal(refusal)) {
        if (served > 0)
          ceiling = Math.max(
            1,
            Math.min(ceiling - 1, served, isBusy ? Infinity : MAX_UNSTATED_LIMIT),
          );
        if (attempts === 1) onWait?.(name);
        await delay(CLOSE_LAG_MS, signal);
        next = await host.waitForSlot(ceiling, signal);
      }
      if (!next) {
        if (attempts > 1) host.noteRealRefusal(refusal);
        return unwrap(outcome);
      }
      slot = next;
    }
  }

  /** A success keeps a slot at the host that answered, until its body ends. */
  async #send(
    request: HttpRequest & { method?: 'GET' | undefined },
    host: HostLoad,
    slot: Slot,
  ): Promise<Outcome> {
    let response: HttpResponse;
    try {
      // Whether a `Retry-After` is for the whole host is decided here, not by the client.
      response = await this.#services.shared(createHttpClient).get({ ...request, surplus: true });
    } catch (error) {
      host.release(slot);
      request.signal.throwIfAborted();
      return { error };
    }
    if (response.status >= 300) {
      response.body.close();
      host.release(slot);
      return { response };
    }
    const server = this.#host(response.url.host);
    const held = server === host ? slot : server.take();
    slot.servedAt = held.servedAt = performance.now();
    held.answered.resolve();
    if (server !== host) host.release(slot);
    const { signal } = request;
    const release = (): void => {
      signal.removeEventListener('abort', release);
      server.release(held);
    };
    signal.addEventListener('abort', release);
    return { response: { ...response, body: releasing(response.body, release) } };
  }

  #host(name: string): HostLoad {
    let host = this.#hosts.get(name);
    if (host) return host;
    if (this.#hosts.size >= MAX_IDLE_HOSTS)
      for (const [other, { isIdle }] of this.#hosts) if (isIdle) this.#hosts.delete(other);
    this.#hosts.set(name, (host = new HostLoad()));
    return host;
  }
}
