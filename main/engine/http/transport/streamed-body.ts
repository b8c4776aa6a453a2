import { deferred, type Deferred } from '../../../base/async/abort.ts';
import type { Body, BodySink } from '../../../base/net/http-message.ts';

/** Lets a short body arrive whole, which frees its connection, before anyone reads it. */
const READ_AHEAD_BYTES = 64 << 10;
const MAX_PEEK_BYTES = 1 << 20;

/** What a body needs from the transport that fills it. */
export interface BodySource {
  setFlowing(flowing: boolean): void;
  abandon(): void;
}

/** Passes chunks straight to the sink, and copies only those that it is not ready for. */
export class StreamedBody implements Body {
  readonly #source: BodySource;
  readonly #backlog: Buffer[] = [];
  #backlogBytes = 0;
  #readAheadBytes = READ_AHEAD_BYTES;
  #sink: BodySink | undefined;
  #sinkBusy = false;
  #consumed: Deferred<void> | undefined;
  #arrival: Deferred<void> | undefined;
  #ending: { error?: unknown } | undefined;

  constructor(source: BodySource) {
    this.#source = source;
  }

  /** The chunk is lent, as it is to the sink. */
  push(chunk: Buffer): void {
    if (this.#ending) return;
    if (this.#sink && !this.#sinkBusy && this.#backlog.length === 0) {
      this.#deliver(this.#sink, chunk);
    } else {
      this.#backlog.push(Buffer.from(chunk));
      this.#backlogBytes += chunk.length;
    }
    this.#advance();
  }

  /** Chunks that arrived before an error are still delivered. */
  end(error?: unknown): void {
    this.#ending ??= error === undefined ? {} : { error };
    this.#advance();
  }

  consume(sink: BodySink): Promise<void> {
    this.#sink = sink;
    this.#consumed = deferred();
    this.#advance();
    return this.#consumed.promise;
  }

  async peek(bytes: number): Promise<Buffer> {
    this.#readAheadBytes = Math.max(this.#readAheadBytes, Math.min(bytes, MAX_PEEK_BYTES));
    this.#advance();
    while (this.#backlogBytes < Math.min(bytes, MAX_PEEK_BYTES) && !this.#ending) {
      await (this.#arrival = deferred()).promise;
    }
    const [only, another] = this.#backlog;
    return only && !another ? only : Buffer.concat(this.#backlog);
  }

  close(): void {
    this.#giveUp({});
  }

  /** Ends at once, dropping what has not been delivered. */
  fail(error: unknown): void {
    this.#giveUp({ error });
  }

  #giveUp(ending: { error?: unknown }): void {
    const wasOpen = !this.#ending;
    this.#ending = ending;
    this.#backlog.length = 0;
    if (wasOpen) this.#source.abandon();
    this.#advance();
  }

  #deliver(sink: BodySink, chunk: Buffer): void {
    // Also keeps a sink that closes the body from re-entering.
    this.#sinkBusy = true;
    try {
      const accepted = sink(chunk);
      if (accepted) {
        accepted.then(
          () => this.#sinkFreed(),
          (error: unknown) => {
            this.fail(error);
            this.#sinkFreed();
          },
        );
        return;
      }
    } catch (error) {
      this.fail(error);
    }
    this.#sinkBusy = false;
  }

  #sinkFreed(): void {
    this.#sinkBusy = false;
    this.#advance();
  }

  #advance(): void {
    this.#arrival?.resolve();
    const sink = this.#sink;
    while (sink && !this.#sinkBusy) {
      const chunk = this.#backlog.shift();
      if (!chunk) break;
      this.#deliver(sink, chunk);
    }
    if (!this.#ending) {
      this.#source.setFlowing(sink ? !this.#sinkBusy : this.#backlogBytes < this.#readAheadBytes);
    } else if (!this.#sinkBusy) {
      if ('error' in this.#ending) this.#consumed?.reject(this.#ending.error);
      else this.#consumed?.resolve();
    }
  }
}
