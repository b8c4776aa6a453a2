import { Agent, request, type ClientRequestArgs } from 'node:http';
import type { Socket } from 'node:net';
import { IDLE_MS } from '../../../base/net/call-options.ts';
import type { Exchange, RawResponse } from '../../../base/net/http-message.ts';
import type { Dialer } from './dialer.ts';
import { MAX_HEAD_BYTES } from './response-parser.ts';
import { sendOnRoute, type Route } from './route.ts';
import { UploadRequest } from './upload-request.ts';

interface RoutedOptions extends ClientRequestArgs {
  routeKey: string;
  dial(): Promise<Socket>;
}

/** Carries requests that may have a body, over `node:http` and the sockets of the dialer. */
export class UploadTransport {
  readonly #dialer: Dialer;
  readonly #agent = Object.assign(new Agent({ keepAlive: true, timeout: IDLE_MS }), {
    getName: (options: RoutedOptions) => options.routeKey,
    createConnection(options: RoutedOptions, done: (error: unknown, socket?: Socket) => void) {
      options.dial().then((socket) => done(null, socket.resume()), done);
    },
  });

  constructor(dialer: Dialer) {
    this.#dialer = dialer;
  }

  send(exchange: Exchange, route: Route): Promise<RawResponse> {
    return sendOnRoute(exchange, route, (target, routed) => this.#send(target, routed, route));
  }

  closeIdle(origin: string): void {
    for (const [key, sockets = []] of Object.entries(this.#agent.freeSockets)) {
      if (key.startsWith(`${origin} `)) for (const socket of sockets) socket.destroy();
    }
  }

  close(): void {
    this.#agent.destroy();
  }

  async #send(path: string, exchange: Exchange, route: Route): Promise<RawResponse> {
    const { method, body, signal } = exchange;
    const headers = {
      ...(body instanceof Uint8Array && { 'content-length': body.length }),
      ...Object.fromEntries(exchange.headers),
    };
    // Each stale connection is met only once, so this ends.
    for (;;) {
      signal.throwIfAborted();
      const upload = new UploadRequest(exchange, (closed) => {
        const options: RoutedOptions = {
          ...{ method, path, headers },
          agent: this.#agent,
          maxHeaderSize: MAX_HEAD_BYTES,
          routeKey: route.key,
          dial: () => this.#dialer.dial(route, closed),
        };
        return request(options);
      });
      try {
        return await (body === 'stream' ? upload.start() : upload.finish(body));
      } catch (error) {
        if (!upload.wasStale) throw error;
      }
    }
  }
}
