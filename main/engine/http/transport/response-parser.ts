import type { ResponseHead } from '../../../base/net/http-message.ts';
import { bodyFraming, malformed } from './body-framing.ts';
import { addHeader } from './response-head.ts';

export const MAX_HEAD_BYTES = 256 << 10;
/** Like Chromium, it allows a few stray bytes in front, any case and any version. */
const STATUS_LINE = /^.{0,4}?HTTP(?:\/(\d(?:\.\d)?))?[ \t]+([1-9]\d\d)(?!\d)/is;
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

  get hasStatus(): boolean {
    return this.#head.status !== 0;
  }

  get done(): boolean {
    return this.#state === 'done';
  }

  /** The peer has closed the connection. Returns whether the response is whole. */
  close(): boolean {
    // Some servers end a redirect or an error without the blank line. A file needs all of its head.
    if (this.#state === 'headers' && this.#line === '' && this.#head.status >= 300) {
      this.#events.head(this.#head);
      return true;
    }
    // After the last chunk, only trailers can be missing.
    return ['until-close', 'trailers', 'done'].includes(this.#state);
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
    this.#overhead += end - offset + Number(lineFeed >= 0);
    if (this.#overhead > MAX_HEAD_BYTES) throw malformed('headSize');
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
      if (line.trim() !== '') this.#onStatus(line);
    } else if (this.#state === 'headers') {
      // Scripts that write text mode on Windows end their lines with CR CR LF.
      const field = line.endsWith('\r') ? line.slice(0, -1) : line;
      if (field === '') this.#onHeadEnd();
      else this.#onHeader(field);
    } else if (this.#state === 'chunk-size') {
      const digits = /^[ \t]*0*([0-9a-f]{1,13})[ \t]*(;|$)/i.exec(line)?.[1];
      if (digits === undefined) throw malformed('chunkSize');
      this.#remaining = parseInt(digits, 16);
      this.#state = this.#remaining === 0 ? 'trailers' : 'chunk';
    } else if (this.#state === 'chunk-end') {
      if (line !== '') throw malformed('chunkEnd');
      this.#state = 'chunk-size';
    } else if (line === '') {
      this.#state = 'done';
    }
  }

  #onStatus(line: string): void {
    const match = STATUS_LINE.exec(line);
    if (!match) throw malformed('statusLine');
    this.keepAlive = match[1] === '1.1';
    this.#head = { status: Number(match[2]), headers: new Map(), cookies: [] };
    this.#state = 'headers';
  }

  #onHeader(line: string): void {
    const { headers } = this.#head;
    if (line.startsWith(' ') || line.startsWith('\t')) {
      const folded = headers.get(this.#lastHeader);
      if (folded !== undefined) headers.set(this.#lastHeader, `${folded} ${trimBlanks(line)}`);
      return;
    }
    // Browsers pass over a line that is no header.
    const colon = line.indexOf(':');
    if (colon <= 0) return;
    this.#lastHeader = line.slice(0, colon).trimEnd().toLowerCase();
    addHeader(this.#head, this.#lastHeader, trimBlanks(line.slice(colon + 1)));
  }

  #onHeadEnd(): void {
    const { status, headers } = this.#head;
    if (status < 200) {
      this.#state = 'status';
      return;
    }
    if (/\bclose\b/i.test(headers.get('connection') ?? '')) this.keepAlive = false;
    const isBodiless = this.#method !== 'GET' || status === 204 || status === 304;
    this.#state = isBodiless ? 'done' : this.#startBody(headers);
    this.#events.head(this.#head);
  }

  #startBody(headers: Map<string, string>): State {
    const { length, isAmbiguous } = bodyFraming(headers);
    if (isAmbiguous || length === Infinity) this.keepAlive = false;
    if (length === 'chunked') return 'chunk-size';
    this.#remaining = length;
    if (length === Infinity) return 'until-close';
    return length === 0 ? 'done' : 'sized';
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
