import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { ignore } from '../../../base/async/abort.ts';
import type { RawResponse } from '../../../base/net/http-message.ts';
import { iterateBody } from './body-iterator.ts';
import { skipBytes } from './skip-bytes.ts';

/** A request of an `HttpSession`, and its response. Its body must be read, discarded or closed with `hangUp`. */
export class HttpExchange {
  readonly host: string;

  readonly #release: () => void;
  #response: RawResponse;

  constructor(response: RawResponse, host: string, release: () => void) {
    this.#response = response;
    this.host = host;
    this.#release = release;
  }

  /** 100 while the server is waiting for a streamed body. */
  get status(): number {
    return this.#response.status;
  }

  /** Names are lower case. */
  get headers(): Partial<Record<string, string>> {
    return Object.fromEntries(this.#response.headers);
  }

  hangUp(): void {
    this.#response.body.close();
    this.#release();
  }

  /** The bytes are lent until it settles. False if the server has answered already: see `finish`. */
  async write(bytes: Uint8Array): Promise<boolean> {
    return (await this.#orHangUp(this.#response.upload?.write(bytes))) ?? false;
  }

  /** Ends a streamed body, and waits for the head of the answer. */
  async finish(): Promise<this> {
    this.#response = (await this.#orHangUp(this.#response.upload?.finish())) ?? this.#response;
    return this;
  }

  /** Each chunk is lent until the next is asked for. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    try {
      yield* iterateBody(this.#response.body);
    } finally {
      this.hangUp();
    }
  }

  /** The body of an answer to `Range: bytes=OFFSET-`, whether or not the server heeded that. */
  bytesFrom(offset: number): AsyncIterable<Uint8Array> {
    const range = this.#response.headers.get('content-range') ?? '';
    // rclone's S3 server sends a range with the status 200.
    const start =
      this.status === 206 || range !== '' ? Number(/^bytes (\d+)-/i.exec(range)?.[1]) : 0;
    if (start === offset) return this.chunks();
    if (start < offset) return skipBytes(this.chunks(), offset - start);
    this.hangUp();
    throw new SluiceError('bad-response', msg('http.wrongRange', { host: this.host }));
  }

  async body(maxBytes: number): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of this.chunks()) {
      if ((length += chunk.length) > maxBytes)
        throw new SluiceError('bad-response', msg('http.answerTooLong', { host: this.host }));
      chunks.push(Buffer.from(chunk));
    }
    return Buffer.concat(chunks);
  }

  /** Reads a short body away, so that the connection can be used again. */
  async discard(): Promise<void> {
    await this.body(64 << 10).catch(ignore);
  }

  async #orHangUp<Value>(step: Promise<Value> | undefined): Promise<Value | undefined> {
    try {
      return await step;
    } catch (error) {
      this.hangUp();
      throw error;
    }
  }
}
