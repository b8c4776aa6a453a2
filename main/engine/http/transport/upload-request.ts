import type { ClientRequest, IncomingMessage } from 'node:http';
import { deferred, ignore, onAbort } from '../../../base/async/abort.ts';
import { trafficOf } from '../../../base/net/await-peer.ts';
import { systemCodeOf, toNetworkError, truncated } from '../../../base/net/errors.ts';
import type { Exchange, RawResponse, Upload } from '../../../base/net/http-message.ts';
import { StallWatch } from '../../../base/net/idle-timeout.ts';
import { responseHead } from './response-head.ts';
import { StreamedBody } from './streamed-body.ts';

/** A slow upload shows progress only as whole writes end. */
const WRITE_BYTES = 512 << 10;
/** Not every server knows `Expect: 100-continue` (RFC 9110, 10.1.1). */
const CONTINUE_WAIT_MS = 1000;

const ABANDONED = new Error('The request was abandoned.');

/** One request through `node:http`, and its answer. */
export class UploadRequest implements Upload {
  /** The server had closed a pooled connection, so it never saw the request. */
  wasStale = false;

  readonly #request: ClientRequest;
  readonly #exchange: Exchange;
  readonly #dialing = new AbortController();
  readonly #head = deferred<RawResponse>();
  readonly #watch: StallWatch;
  #body: StreamedBody | undefined;
  #interruptWait: () => void = ignore;
  #stopListening: () => void = ignore;
  /** The answer has begun, or the request has failed. */
  #hasEnded = false;

  /** `closed` aborts when a socket is no longer wanted. */
  constructor(exchange: Exchange, open: (closed: AbortSignal) => ClientRequest) {
    const { url, signal, stallTimeoutMs } = exchange;
    const request = (this.#request = open(this.#dialing.signal));
    this.#exchange = exchange;
    this.#watch = new StallWatch(
      url.host,
      stallTimeoutMs,
      (error) => this.#fail(error),
      () => trafficOf(request.socket),
    );
    const onEnded = (): void => {
      this.#hasEnded = true;
      this.#interruptWait();
    };
    this.#head.promise.then(onEnded, onEnded);
    request.on('response', (response) => this.#onResponse(response));
    request.on('error', (error) => {
      const wasReset = ['ECONNRESET', 'EPIPE'].includes(systemCodeOf(error));
      this.wasStale = wasReset && request.reusedSocket && !this.#dialing.signal.aborted;
      // A server that refuses an upload may reset the connection after its whole answer.
      if (!this.#body) this.#fail(toNetworkError(error, url.host));
    });
    this.#stopListening = onAbort(signal, (reason) => this.#fail(reason));
  }

  /** Sends the head. The status is 100 unless the server has answered without wanting the body. */
  async start(): Promise<RawResponse> {
    let timer: NodeJS.Timeout | undefined;
    await this.#untilDoneOrEnded((done) => {
      const waitMs = Math.min(CONTINUE_WAIT_MS, this.#exchange.stallTimeoutMs / 2);
      this.#request.once('socket', () => (timer = setTimeout(done, waitMs)));
      this.#request.once('continue', done).flushHeaders();
    });
    clearTimeout(timer);
    if (this.#hasEnded) return this.#head.promise;
    const body = new StreamedBody({ setFlowing: ignore, abandon: () => this.#fail(ABANDONED) });
    return { status: 100, headers: new Map(), cookies: [], body, upload: this };
  }

  async write(bytes: Uint8Array): Promise<boolean> {
    for (let start = 0; start < bytes.length && !this.#hasEnded; start += WRITE_BYTES) {
      const piece = bytes.subarray(start, start + WRITE_BYTES);
      await this.#untilDoneOrEnded((done) => this.#request.write(piece, done));
    }
    if (this.#hasEnded) await this.#head.promise;
    return !this.#hasEnded;
  }

  async finish(lastBytes?: Uint8Array): Promise<RawResponse> {
    const isLong = lastBytes !== undefined && lastBytes.length > WRITE_BYTES;
    if (isLong) await this.write(lastBytes);
    if (!this.#hasEnded) {
      this.#watch.setWatching(true);
      this.#request.end(isLong ? undefined : lastBytes);
    }
    return this.#head.promise;
  }

  #onResponse(response: IncomingMessage): void {
    const body = (this.#body = new StreamedBody({
      setFlowing: (flowing) => {
        this.#watch.setWatching(flowing);
        response[flowing ? 'resume' : 'pause']();
      },
      // With the last byte in hand the connection can be kept.
      abandon: () => (response.complete ? response.resume() : this.#fail(ABANDONED)),
    }));
    response.on('data', (chunk: Buffer) => body.push(chunk));
    response.on('error', () => this.#fail(truncated(this.#exchange.url.host)));
    response.on('end', () => {
      this.#release();
      // The server would take the next request for the rest of this one's body.
      if (!this.#request.writableEnded) this.#request.destroy();
      body.end();
    });
    this.#head.resolve({ ...responseHead(response.statusCode ?? 0, response.rawHeaders), body });
  }

  #fail(error: unknown): void {
    this.#release();
    this.#head.reject(error);
    this.#body?.end(error);
    this.#dialing.abort();
    this.#request.destroy();
  }

  #release(): void {
    this.#watch.stop();
    this.#stopListening();
  }

  /** Between two waits it is the caller that is silent, not the server. */
  async #untilDoneOrEnded(start: (done: () => void) => void): Promise<void> {
    this.#watch.setWatching(true);
    await new Promise<void>((resolve) => {
      this.#interruptWait = resolve;
      start(() => resolve());
    });
    if (!this.#hasEnded) this.#watch.setWatching(false);
  }
}
