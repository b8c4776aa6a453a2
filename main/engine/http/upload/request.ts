import type { ClientRequest, IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { SluiceError } from '../../../../shared/errors.ts';
import { deferred, ignore, onAbort } from '../../../base/async/abort.ts';
import { systemCodeOf, toNetworkError } from '../../../base/net/errors.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { awaitPeer, trafficOf, type Peer } from '../../../base/net/await-peer.ts';
import { skipBytes } from './skip-bytes.ts';

/** A slow upload shows progress only as whole writes end. */
const WRITE_BYTES = 512 << 10;
/** Not every server knows `Expect: 100-continue` (RFC 9110, 10.1.1). */
const CONTINUE_WAIT_MS = 1000;

/** One request and its answer. Its body must be read, or it must be abandoned. */
export class HttpExchange implements Peer {
  readonly host: string;
  /** 0 until the answer has come. */
  status = 0;
  headers: IncomingHttpHeaders = {};
  /** The server had closed a pooled connection, so it never saw the request. */
  wasStale = false;

  readonly #request: ClientRequest;
  readonly #call: CallOptions;
  readonly #answer = deferred<IncomingMessage>();
  readonly #onOver: () => void;
  #interruptWait: () => void = ignore;
  #hasEnded = false;

  constructor(request: ClientRequest, host: string, call: CallOptions, onOver: () => void) {
    this.#onOver = onOver;
    this.host = host;
    this.#request = request;
    this.#call = call;
    this.#answer.promise
      .catch(ignore)
      .finally(() => {
        this.#hasEnded = true;
        this.#interruptWait();
      })
      .catch(ignore);
    request.on('close', onOver);
    request.on('response', (response) => {
      this.status = response.statusCode ?? 0;
      this.headers = response.headers;
      this.#answer.resolve(response.on('error', ignore));
    });
    request.on('error', (error) => {
      this.wasStale = request.reusedSocket && ['ECONNRESET', 'EPIPE'].includes(systemCodeOf(error));
      this.#answer.reject(toNetworkError(error, host));
    });
    request.on(
      'close',
      onAbort(call.signal, () => this.hangUp()),
    );
  }

  traffic(): number {
    return trafficOf(this.#request.socket);
  }

  hangUp(): void {
    this.#request.destroy();
    // A request that still waits for a proxy's tunnel would report its end only once it has one.
    this.#onOver();
  }

  /** Sends the head. False if the server has answered without wanting the body. */
  async mayContinue(): Promise<boolean> {
    let timer: NodeJS.Timeout | undefined;
    await this.#untilDoneOrEnded((done) => {
      this.#request.once('continue', done).flushHeaders();
      timer = setTimeout(done, Math.min(CONTINUE_WAIT_MS, this.#call.timeoutMs / 2));
    }).finally(() => clearTimeout(timer));
    return !this.#hasEnded;
  }

  /** The bytes are lent until it settles. False if the exchange ended first: see `finish`. */
  async write(bytes: Uint8Array): Promise<boolean> {
    for (let start = 0; start < bytes.length && !this.#hasEnded; start += WRITE_BYTES) {
      const piece = bytes.subarray(start, start + WRITE_BYTES);
      await this.#untilDoneOrEnded((done) => this.#request.write(piece, done));
    }
    return !this.#hasEnded;
  }

  /** Ends the request, and waits for the head of the answer. */
  async finish(lastBytes?: Uint8Array): Promise<this> {
    const isLong = lastBytes !== undefined && lastBytes.length > WRITE_BYTES;
    if (isLong) await this.write(lastBytes);
    const wasCutShort = this.#hasEnded;
    if (!wasCutShort) this.#request.end(isLong ? undefined : lastBytes);
    const response = await awaitPeer(this.#answer.promise, this, this.#call);
    if (wasCutShort) response.once('end', () => this.hangUp());
    return this;
  }

  async *chunks(): AsyncGenerator<Buffer> {
    const response = await this.#answer.promise;
    const body = response[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
    try {
      for (;;) {
        const next = await awaitPeer(body.next(), this, this.#call);
        if (next.done) return;
        yield next.value;
      }
    } catch (error) {
      this.#call.signal.throwIfAborted();
      throw toNetworkError(error, this.host);
    } finally {
      if (!response.readableEnded) this.hangUp();
    }
  }

  /** The body of an answer to `Range: bytes=OFFSET-`, whether or not the server heeded that. */
  bytesFrom(offset: number): AsyncIterable<Uint8Array> {
    const range = this.headers['content-range'] ?? '';
    const start = this.status === 206 ? Number(/^bytes (\d+)-/i.exec(range)?.[1]) : 0;
    if (start === offset) return this.chunks();
    if (start < offset) return skipBytes(this.chunks(), offset - start);
    this.hangUp();
    throw new SluiceError(
      'bad-response',
      `${this.host} sent another part of the file than was asked for.`,
    );
  }

  async body(maxBytes: number): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of this.chunks()) {
      if ((length += chunk.length) > maxBytes)
        throw new SluiceError('bad-response', `${this.host} sent an answer that is far too long.`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  /** Reads a short body away, so that the connection can be used again. */
  async discard(): Promise<void> {
    await this.body(64 << 10).catch(ignore);
  }

  #untilDoneOrEnded(start: (done: () => void) => void): Promise<void> {
    const waiting = new Promise<void>((resolve) => {
      this.#interruptWait = resolve;
      if (this.#hasEnded) resolve();
      else start(() => resolve());
    });
    return awaitPeer(waiting, this, this.#call);
  }
}
