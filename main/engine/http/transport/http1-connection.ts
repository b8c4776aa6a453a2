import type { OnReadOpts, Socket } from 'node:net';
import { deferred, onAbort } from '../../../base/async/abort.ts';
import type { Exchange, RawResponse } from '../../../base/net/http-message.ts';
import { toNetworkError, truncated, unanswered } from '../../../base/net/errors.ts';
import { ResponseParser } from './response-parser.ts';
import { StallWatch } from '../../../base/net/idle-timeout.ts';
import { StreamedBody } from './streamed-body.ts';

/**
 * Every socket reads into this one buffer, which each chunk has left before the next read.
 * Allocating a buffer per read, as general HTTP clients must, triples the cost of a fast download.
 */
const READ_BUFFER = Buffer.allocUnsafeSlow(512 << 10);

/** `closed` aborts when the socket is no longer wanted. */
export type Dial = (closed: AbortSignal, onread: OnReadOpts) => Promise<Socket>;

export interface ConnectionOwner {
  idle(connection: Http1Connection): void;
  closed(connection: Http1Connection): void;
}

interface Reader {
  feed(chunk: Buffer): void;
  /** Without an error, the peer closed the connection in order. */
  ended(error?: unknown): void;
}

/** A socket that carries one request at a time. */
export class Http1Connection {
  /** Whether the status line of the latest response arrived. */
  answered = false;

  readonly #owner: ConnectionOwner;
  readonly #dialing = new AbortController();
  #socket: Socket | undefined;
  #unsent = '';
  #reader: Reader | undefined;
  #closed = false;

  constructor(dial: Dial, owner: ConnectionOwner) {
    this.#owner = owner;
    const callback = (length: number): boolean => {
      this.#onData(READ_BUFFER.subarray(0, length));
      return true;
    };
    dial(this.#dialing.signal, { buffer: READ_BUFFER, callback }).then(
      (socket) => this.#attach(socket),
      (error: unknown) => this.close(error),
    );
  }

  /** Resolves with the head. `target` is the request line's path, or the whole URL for a proxy. */
  send(target: string, exchange: Exchange): Promise<RawResponse> {
    const { method = 'GET', url, headers, signal, stallTimeoutMs } = exchange;
    const head = deferred<RawResponse>();
    const fail = (error: unknown): void => {
      finish();
      head.reject(error);
      body.end(error);
    };
    const watch = new StallWatch(url.host, stallTimeoutMs, (error) => this.close(error));
    const body = new StreamedBody({
      setFlowing: (flowing) => {
        watch.setWatching(flowing);
        if (flowing === this.#socket?.isPaused()) this.#socket[flowing ? 'resume' : 'pause']();
      },
      // With the last byte in hand there is nothing to abandon, and the connection is kept.
      abandon: () => {
        if (!parser.done) this.close();
      },
    });
    const parser = new ResponseParser(
      {
        head: (received) => head.resolve({ ...received, body }),
        data: (chunk) => body.push(chunk),
      },
      method,
    );
    const finish = (): void => {
      this.#reader = undefined;
      watch.stop();
      stopListening();
    };
    this.answered = false;
    this.#reader = {
      feed: (chunk) => {
        watch.sawActivity();
        parser.feed(chunk);
        if (!parser.done || this.#closed) return;
        finish();
        if (parser.keepAlive) this.#becomeIdle();
        else this.close();
        body.end();
      },
      ended: (error) => {
        this.answered = parser.hasStatus;
        if (error !== undefined)
          fail(signal.aborted ? signal.reason : toNetworkError(error, url.host));
        else if (parser.close()) fail(undefined);
        else fail(this.answered ? truncated(url.host) : unanswered(url.host));
      },
    };
    const stopListening = onAbort(signal, (reason) => {
      this.close(reason);
      body.fail(reason);
    });

    let text = `${method} ${target} HTTP/1.1\r\n`;
    for (const [name, value] of headers) text += `${name}: ${value}\r\n`;
    if (this.#socket) this.#socket.write(`${text}\r\n`, 'latin1');
    else this.#unsent = `${text}\r\n`;
    return head.promise;
  }

  close(error?: unknown): void {
    if (this.#closed) return;
    this.#closed = true;
    if (this.#socket) this.#socket.destroy();
    else this.#dialing.abort();
    this.#owner.closed(this);
    this.#reader?.ended(error);
  }

  #becomeIdle(): void {
    // It must keep reading, to notice when the server closes it.
    if (this.#socket?.isPaused()) this.#socket.resume();
    this.#owner.idle(this);
  }

  #attach(socket: Socket): void {
    this.#socket = socket;
    socket.on('error', (error) => this.close(error));
    if (this.#closed) return void socket.destroy();
    // A socket that was wrapped around another, as in a tunnel, cannot use the shared buffer.
    socket.on('data', (chunk: Buffer) => this.#onData(chunk)).resume();
    socket.on('end', () => this.close());
    socket.on('close', () => this.close(new Error('closed')));
    socket.write(this.#unsent, 'latin1');
  }

  #onData(chunk: Buffer): void {
    try {
      // Bytes that no request asked for mean that the framing cannot be trusted.
      if (this.#reader) this.#reader.feed(chunk);
      else this.close();
    } catch (error) {
      this.close(error);
    }
  }
}
