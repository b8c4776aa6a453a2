import { SluiceError } from '../../../../shared/errors.ts';
import type { ByteRange } from '../../../../shared/task.ts';
import { codingsOf } from '../../http/content-coding.ts';
import type { HttpClient, HttpResponse } from '../../http/client.ts';
import type { Body, HeaderList } from '../../../base/net/http-message.ts';
import { statusError } from '../../http/status.ts';
import { truncated } from '../../../base/net/errors.ts';
import type { DownloadContext } from './spec.ts';
import {
  contentLengthOf,
  contentRangeOf,
  differs,
  ifRangeValue,
  isSubstitutePage,
  Mismatch,
  validatorsOf,
  type Validators,
} from '../../http/validators.ts';

/** Statuses by which a server may be objecting to the range rather than to the link. */
const RANGE_REFUSALS = [400, 406, 416, 501];

/** A body that has been checked to hold the file's bytes up to `end`. */
export interface RangeResponse {
  body: Body;
  /** Infinity when the length is unknown. */
  end: number;
}

export interface Opening extends RangeResponse {
  source: Source;
  response: HttpResponse;
  version: Validators;
  acceptsRanges: boolean;
}

export function pageInstead(): SluiceError {
  return new SluiceError('link-expired', 'The link returned a web page instead of the file.');
}

/** One link to the file. It checks every answer against the version that it gave first. */
export class Source {
  readonly link: string;
  readonly url: URL;
  version: Validators | undefined;
  /** How long its last answer took to begin. */
  latencyMs = 0;
  /** Where its redirects led, which saves following them for every segment. */
  resolvedUrl: URL;

  readonly #http: HttpClient;
  readonly #context: DownloadContext;
  readonly #firstUrl: URL;

  /** Credentials are for the origin of the first link; a mirror has only its own. */
  constructor(link: string, firstUrl: URL | undefined, http: HttpClient, context: DownloadContext) {
    this.link = link;
    this.url = this.resolvedUrl = new URL(link);
    this.#firstUrl = firstUrl ?? this.url;
    this.#http = http;
    this.#context = context;
  }

  get host(): string {
    return this.url.host;
  }

  /** Asks for the whole file as a range: one request starts it and shows whether ranges work. */
  async open(signal: AbortSignal): Promise<Opening> {
    this.resolvedUrl = this.url;
    const ranged = await this.#get([['Range', 'bytes=0-']], signal);
    const opening = this.#asOpening(ranged);
    if (opening) return opening;
    if (ranged.status !== 206 && !RANGE_REFUSALS.includes(ranged.status))
      throw statusError(ranged.status, this.host, ranged);
    const plain = await this.#get([], signal);
    const whole = this.#asOpening(plain);
    if (whole) return { ...whole, acceptsRanges: whole.acceptsRanges && plain.status === 206 };
    throw statusError(plain.status, this.host, plain);
  }

  /** `expected` describes the file; its validators count only where this source gave them. */
  async fetch(range: ByteRange, expected: Validators, signal: AbortSignal): Promise<RangeResponse> {
    const known = this.version ?? { ...expected, etag: null, lastModified: null };
    const validator = ifRangeValue(known);
    const headers: HeaderList = [
      ['Range', `bytes=${range.start}-${range.end - 1}`],
      ...(validator === null ? [] : [['If-Range', validator] as const]),
    ];
    const response = await this.#get(headers, signal, { ownConnection: true });
    try {
      return { body: response.body, end: this.#checkPartial(response, range, known) };
    } catch (error) {
      response.body.close();
      // A signed address that a redirect gave may have run out.
      this.resolvedUrl = this.url;
      throw error;
    }
  }

  /** Fetches a short range whole. */
  async read(range: ByteRange, expected: Validators, signal: AbortSignal): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(range.end - range.start);
    for (let filled = 0; filled < bytes.length;) {
      const start = range.start + filled;
      const { body, end } = await this.fetch({ start, end: range.end }, expected, signal);
      await body.consume((chunk) => {
        filled += chunk.copy(bytes, filled);
        if (filled === bytes.length) body.close();
        return undefined;
      });
      if (range.start + filled < Math.min(end, range.end)) throw truncated(this.host);
    }
    return bytes;
  }

  async #get(
    protocolHeaders: HeaderList,
    signal: AbortSignal,
    { ownConnection = false } = {},
  ): Promise<HttpResponse> {
    const { stallTimeoutMs, task } = this.#context;
    const startedAt = performance.now();
    const response = await this.#http.get({
      url: this.resolvedUrl,
      trusted: this.#firstUrl,
      access: task.spec,
      ownConnection,
      protocolHeaders,
      signal,
      stallTimeoutMs,
    });
    this.latencyMs = performance.now() - startedAt;
    this.resolvedUrl = response.url;
    return response;
  }

  /** Closes the body of an answer that does not start the file. */
  #asOpening(response: HttpResponse): Opening | undefined {
    const { status, body, headers } = response;
    const opening = (size: number | null, end: number, acceptsRanges: boolean): Opening => {
      const version = (this.version = validatorsOf(response, size));
      return { source: this, response, body, version, end, acceptsRanges };
    };
    const isCoded = codingsOf(response).length > 0;
    if (status === 200 || status === 203) {
      // Some servers answer a range with 200 and only a part, which they still describe.
      const part = contentRangeOf(response);
      const length = contentLengthOf(response);
      const offersRanges = headers.get('accept-ranges')?.toLowerCase() === 'bytes';
      if (!part || (part.start === 0 && part.end === part.size)) {
        return opening(length, length ?? Infinity, offersRanges && length !== null && !isCoded);
      }
    }
    const range = status === 200 || status === 206 ? contentRangeOf(response) : null;
    if (range?.start === 0 && range.size !== null && (!isCoded || range.end === range.size)) {
      return opening(range.size, range.end, !isCoded);
    }
    body.close();
    return undefined;
  }

  /** Returns where the answer ends. */
  #checkPartial(response: HttpResponse, wanted: ByteRange, known: Validators): number {
    const { status } = response;
    if (status === 416 || status === 412) throw new Mismatch('changed');
    if (status !== 200 && status !== 206) {
      throw RANGE_REFUSALS.includes(status)
        ? new Mismatch('no-ranges')
        : statusError(status, this.host, response);
    }
    const range = status === 206 ? contentRangeOf(response) : null;
    const isCoded = codingsOf(response).length > 0;
    const seen = validatorsOf(
      response,
      status === 206 ? (range?.size ?? null) : contentLengthOf(response),
    );
    const isThatRange = range?.start === wanted.start && range.size === known.size;
    if (!isThatRange && isSubstitutePage(known, seen)) throw pageInstead();
    if (!isCoded && differs(known, seen)) throw new Mismatch('changed');
    if (range?.start !== wanted.start || isCoded) throw new Mismatch('no-ranges');
    this.version ??= { ...seen, size: known.size };
    return range.end;
  }
}
