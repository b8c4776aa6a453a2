import type { Server } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import { ignore } from '../../base/async/abort.ts';
import { RPC_PATH } from './http-calls.ts';
import type { Exchange } from './json-rpc.ts';
import { MAX_REQUEST_BYTES } from './session.ts';

/** A client that lets this much pile up has stopped reading. */
const MAX_UNSENT_BYTES = 64 * 1024 ** 2;
const CLOSE_GRACE_MS = 1000;
const GOING_AWAY = 1001;

type StartExchange = (onTrusted: () => void) => Exchange;

/** One WebSocket. Messages keep their order, so a GID arrives before its notifications. */
class Client {
  readonly #socket: WebSocket;
  #isTrusted = false;
  #callsUnderWay = 0;
  #lastTurn = Promise.resolve();

  constructor(socket: WebSocket, startExchange: StartExchange) {
    this.#socket = socket;
    // The library closes the socket after an error, with a status that names it.
    socket.on('error', ignore);
    socket.on('message', (data: Buffer) => {
      // Calls that come faster than they are answered wait in the network, not in memory.
      if (++this.#callsUnderWay > 1) socket.pause();
      this.#inTurn(async () => {
        const exchange = startExchange(() => (this.#isTrusted = true));
        this.#send(JSON.stringify((await exchange.answerText(data.toString())).body));
        if (--this.#callsUnderWay === 0) socket.resume();
      });
    });
  }

  /** Any web page can open a socket, so it gets no notifications until it has sent the secret. */
  notify(text: string): void {
    if (this.#isTrusted) this.#inTurn(() => this.#send(text));
  }

  close(): void {
    this.#inTurn(() => this.#socket.close(GOING_AWAY));
    setTimeout(() => this.#socket.terminate(), CLOSE_GRACE_MS).unref();
  }

  #inTurn(work: () => void | Promise<void>): void {
    this.#lastTurn = this.#lastTurn.then(work).catch(() => this.#socket.terminate());
  }

  #send(text: string): void {
    if (this.#socket.bufferedAmount > MAX_UNSENT_BYTES) this.#socket.terminate();
    else this.#socket.send(text);
  }
}

export interface SocketCalls {
  notify(method: string, gid: string): void;
  close(): void;
}

export function serveSocketCalls(server: Server, startExchange: StartExchange): SocketCalls {
  const clients = new Set<Client>();
  const sockets = new WebSocketServer({
    noServer: true,
    path: RPC_PATH,
    maxPayload: MAX_REQUEST_BYTES,
    clientTracking: false,
  });
  server.on('upgrade', (request, stream, head) => {
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const client = new Client(socket, startExchange);
      clients.add(client);
      socket.on('close', () => clients.delete(client));
    });
  });
  return {
    notify(method, gid) {
      const text = JSON.stringify({ jsonrpc: '2.0', method, params: [{ gid }] });
      for (const client of clients) client.notify(text);
    },
    close() {
      sockets.close();
      for (const client of clients) client.close();
    },
  };
}
