import { connect, constants, type ClientHttp2Session, type OutgoingHttpHeaders } from 'node:http2';
import type { TLSSocket } from 'node:tls';
import { deferred, ignore, onAbort } from '../../../base/async/abort.ts';
import type { Exchange, RawResponse } from '../../../base/net/http-message.ts';
import { toNetworkError, truncated, unanswered } from '../../../base/net/errors.ts';
import { StallWatch } from '../../../base/net/idle-timeout.ts';
import { requestTarget } from '../../../base/net/exact-url.ts';
import { responseHead } from './response-head.ts';
import { StreamedBody } from './streamed-body.ts';

const IDLE_MS = 4000;
/** The default of 64 KiB would cost even a small file several round trips. */
const STREAM_WINDOW_BYTES = 1 << 20;
const CONNECTION_WINDOW_BYTES = 16 << 20;
const ORDERLY_ENDS = [constants.NGHTTP2_CANCEL, constants.NGHTTP2_REFUSED_STREAM];

/** A socket that carries many requests at a time. */
export class Http2Connection {
  /** The server broke off a request in a way that HTTP/1.1 may be spared. */
  misbehaved = false;

  readonly #socket: TLSSocket;
  readonly #session: ClientHttp2Session;
  readonly #idleTimer = setTimeout(() => this.closeIfIdle(), IDLE_MS);
  #requests = 0;

  constructor(origin: string, socket: TLSSocket, onClosed: () => void) {
    this.#socket = socket;
    const session = (this.#session = connect(origin, {
      createConnection: () => socket,
      settings: { enablePush: false, initialWindowSize: STREAM_WINDOW_BYTES },
      maxSessionMemory: 256,
    }));
    session.on('connect', () => {
      if (this.isOpen) session.setLocalWindowSize(CONNECTION_WINDOW_BYTES);
    });
    // Each request under way hears of it by itself.
    session.on('error', ignore);
    socket.on('close', () => {
      clearTimeout(this.#idleTimer);
      onClosed();
    });
  }

  /** Whether it takes new requests. */
  get isOpen(): boolean {
    return !this.#session.closed && !this.#session.destroyed;
  }

  send(exchange: Exchange): Promise<RawResponse> {
    const { method, url, signal, stallTimeoutMs } = exchange;
    const stream = this.#session.request(requestHeaders(exchange));
    const head = deferred<RawResponse>();
    let length: number | undefined;
    // Node may report the first bytes before the head.
    let bytesReceived = 0;
    let isFinished = false;
    const finish = (error?: unknown): void => {
      if (isFinished) return;
      isFinished = true;
      watch.stop();
      stopListening();
      if (!stream.closed) stream.close(constants.NGHTTP2_CANCEL);
      stream.resume();
      if (--this.#requests === 0) this.#idleTimer.refresh();
      head.reject(error ?? unanswered(url.host));
      body.end(error);
    };
    const watch = new StallWatch(url.host, stallTimeoutMs, (error) => {
      // The whole connection may be dead, so the next try gets a new one.
      this.#session.close();
      finish(error);
    });
    const body = new StreamedBody({
      setFlowing: (flowing) => {
        watch.setWatching(flowing);
        stream[flowing ? 'resume' : 'pause']();
      },
      abandon: finish,
    });
    const brokeOff = (cause?: Error): void => {
      if (isFinished) return;
      this.misbehaved ||= !ORDERLY_ENDS.includes(stream.rstCode) && !this.#session.closed;
      if (length !== undefined) finish(truncated(url.host));
      else finish(cause ? toNetworkError(cause, url.host) : unanswered(url.host));
    };
    // Only the raw list has the repeated headers.
    stream.on('response', (fields, _flags, raw: string[] = []) => {
      watch.sawActivity();
      const received = responseHead(Number(fields[':status']), raw);
      const hasBody = method !== 'HEAD' && received.status !== 304;
      length = hasBody ? Number(received.headers.get('content-length') ?? Infinity) : 0;
      head.resolve({ ...received, body });
    });
    const take = (chunk: Buffer): void => {
      watch.sawActivity();
      bytesReceived += chunk.length;
      body.push(chunk);
    };
    stream.on('data', take);
    // Node also reports an end when the stream is reset or its connection is lost.
    stream.on('end', () => {
      const endedInOrder = !stream.rstCode && !this.#socket.destroyed;
      if (length === bytesReceived || (length === Infinity && endedInOrder)) finish();
      else brokeOff();
    });
    stream.on('error', brokeOff).on('close', () => {
      // A stream that is held back when its connection ends would lose what it has received.
      for (let chunk; (chunk = stream.read() as Buffer | null);) take(chunk);
      if (length === bytesReceived) finish();
      else brokeOff();
    });
    this.#requests++;
    const stopListening = onAbort(signal, (reason) => {
      body.fail(reason);
      head.reject(reason);
    });
    return head.promise.catch((error: unknown) => {
      throw signal.aborted ? signal.reason : error;
    });
  }

  closeIfIdle(): void {
    if (this.#requests === 0) this.close();
  }

  close(): void {
    clearTimeout(this.#idleTimer);
    this.#session.destroy();
    this.#socket.destroy();
  }
}

function requestHeaders({ method = 'GET', url, headers }: Exchange): OutgoingHttpHeaders {
  const fields = new Map([
    [':method', method],
    [':path', requestTarget(url)],
  ]);
  for (const [given, value] of headers) {
    const name = given.toLowerCase().replace(/^host$/, ':authority');
    const earlier = fields.get(name);
    fields.set(name, earlier === undefined ? value : `${earlier}, ${value}`);
  }
  return Object.fromEntries(fields);
}
