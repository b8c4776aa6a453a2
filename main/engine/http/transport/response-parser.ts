import { SluiceError } from '../../../../shared/errors.ts';
import type { ResponseHead } from '../../../base/net/http-message.ts';

const MAX_HEAD_BYTES = 256 << 10;
const LINE_FEED = 10;

export interface ParserEvents {
  head(head: ResponseHead): void;
  /** A view into the chunk that was fed. */
  data(chunk: Buffer): void;
}

type State =
  | 'status'
  | 'headers'
  | 'sized'
  | 'until-close'
  | 'chunk-size'
  | 'chunk'
  | 'chunk-end'
  | 'trailers'
  | 'done';

function malformed(what: string): SluiceError {
  return new SluiceError('bad-response', `The server's answer is not valid HTTP: ${what}.`, {
    retryable: true,
  });
}

/** Reads one HTTP/1.x response (RFC 9112) without copying its body. Only a GET's has one. */
export class ResponseParser {
  /** Whether the connection can carry another request after this response. */
  keepAlive = false;

  readonly #events: ParserEvents;
  readonly #method: string;
  #state: State = 'status';
  #head: ResponseHead = { status: 0, headers: new Map(), cookies: [] };
  #lastHeader = '';
  #line = '';
  /** Bytes of framing since the last byte of body. */
  #overhead = 0;
  #remaining = 0;

  constructor(events: ParserEvents, method = 'GET') {
    this.#method = method;
    this.#events = events;
  }

  get done(): boolean {
    return this.#state === 'done';
  }

  /** Whether the end of the connection is the proper end of the body. */
  get endsWithClose(): boolean {
    return this.#state === 'until-close';
  }

  feed(chunk: Buffer): void {
    for (let offset = 0; offset < chunk.length;) {
      if (this.#state === 'done') {
        this.keepAlive = false;
        return;
      }
      const inBody =
        this.#state === 'sized' || this.#state === 'chunk' || this.#state === 'until-close';
      offset = inBody ? this.#readBody(chunk, offset) : this.#readLine(chunk, offset);
    }
  }

  #readBody(chunk: Buffer, offset: number): number {
    const end = Math.min(chunk.length, offset + this.#remaining);
    this.#remaining -= end - offset;
    this.#overhead = 0;
    if (this.#remaining === 0) this.#state = this.#state === 'chunk' ? 'chunk-end' : 'done';
    this.#events.data(chunk.subarray(offset, end));
    return end;
  }

  #readLine(chunk: Buffer, offset: number): number {
    const lineFeed = chunk.indexOf(LINE_FEED, offset);
    const end = lineFeed < 0 ? chunk.length : lineFeed;
    this.#overhead += end - offset + 1;
    if (this.#overhead > MAX_HEAD_BYTES) throw malformed('its headers are larger than 256 KiB');
    this.#line += chunk.toString('latin1', offset, end);
    if (lineFeed >= 0) {
      const line = this.#line.endsWith('\r') ? this.#line.slice(0, -1) : this.#line;
      this.#line = '';
      this.#onLine(line);
    }
    return end + 1;
  }

  #onLine(line: string): void {
    if (this.#state === 'status') {
      if (line !== '') this.#onStatus(line);
    } else if (this.#state === 'headers') {
      if (line === '') this.#onHeadEnd();
      else this.#onHeader(line);
    } else if (this.#state === 'chunk-size') {
      const digits = /^0*([0-9a-f]{1,13})[ \t]*(;|$)/i.exec(line)?.[1];
      if (digits === undefined) throw malformed('a chunk has no size');
      this.#remaining = parseInt(digits, 16);
      this.#state = this.#remaining === 0 ? 'trailers' : 'chunk';
    } else if (this.#state === 'chunk-end') {
      if (line !== '') throw malformed('a chunk is longer than it says');
      this.#state = 'chunk-size';
    } else if (line === '') {
      this.#state = 'done';
    }
  }

  #onStatus(line: string): void {
    const match = /^HTTP\/1\.([01]) +([1-9]\d\d)(?: |$)/.exec(line);
    if (!match) throw malformed('it has no status line');
    this.keepAlive = match[1] === '1';
    this.#head = { status: Number(match[2]), headers: new Map(), cookies: [] };
    this.#state = 'headers';
  }

  #onHeader(line: string): void {
    const { headers, cookies } = this.#head;
    if (line.startsWith(' ') || line.startsWith('\t')) {
      const folded = headers.get(this.#lastHeader);
      if (folded !== undefined) headers.set(this.#lastHeader, `${folded} ${trimBlanks(line)}`);
      return;
    }
    // Browsers pass over a line that is no header.
    const colon = line.indexOf(':');
    if (colon <= 0) return;
    const name = (this.#lastHeader = line.slice(0, colon).trimEnd().toLowerCase());
    const value = trimBlanks(line.slice(colon + 1));
    const earlier = headers.get(name);
    if (name === 'set-cookie') cookies.push(value);
    else
      headers.set(
        name,
        earlier === undefined || earlier === value ? value : `${earlier}, ${value}`,
      );
  }

  #onHeadEnd(): void {
    const { status, headers } = this.#head;
    if (status < 200) {
      this.#state = 'status';
      return;
    }
    if (/\bclose\b/i.test(headers.get('connection') ?? '')) this.keepAlive = false;
    const isBodiless = this.#method !== 'GET' || status === 204 || status === 304;
    this.#state = isBodiless ? 'done' : this.#bodyFraming(headers);
    this.#events.head(this.#head);
  }

  #bodyFraming(headers: Map<string, string>): State {
    const coding = headers.get('transfer-encoding')?.toLowerCase() ?? 'identity';
    if (coding === 'chunked') {
      if (headers.delete('content-length')) this.keepAlive = false;
      return 'chunk-size';
    }
    if (coding !== 'identity') throw malformed('it uses a transfer coding that was not asked for');
    const length = headers.get('content-length');
    if (length === undefined) {
      this.keepAlive = false;
      this.#remaining = Infinity;
      return 'until-close';
    }
    if (!/^\d{1,15}$/.test(length)) throw malformed('its length is not one number');
    this.#remaining = Number(length);
    return this.#remaining === 0 ? 'done' : 'sized';
  }
}

/** `trim` would also take 0xA0, which ends many UTF-8 characters. */
function trimBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (text[start] === ' ' || text[start] === '\t') start++;
  while (end > start && (text[end - 1] === ' ' || text[end - 1] === '\t')) end--;
  return text.slice(start, end);
}
