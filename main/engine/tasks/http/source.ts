import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { ByteRange } from '../../../../shared/task.ts';
import { truncated } from '../../../base/net/errors.ts';
import type { Body } from '../../../base/net/http-message.ts';
import { isHttp, parseLink } from '../../../base/net/url.ts';
import type { HttpResponse } from '../../http/client.ts';
import { codingsOf } from '../../http/content-coding.ts';
import { statusError } from '../../http/status.ts';
import {
  contentLengthOf,
  contentRangeOf,
  differs,
  ifRangeValue,
  validatorsOf,
  type Validators,
} from '../../http/validators.ts';
import { createHostConnections } from '../../transfer/host-connections.ts';
import { isSubstitute, substituteError } from './content-check.ts';
import { extentOf, WHOLE_STATUSES, type Extent } from './first-answer.ts';
import { Mismatch } from './mismatch.ts';
import { requestRange, type Attempt, type SourceOptions } from './range-request.ts';

/** Statuses by which a server objects to the range rather than to the link. */
const RANGE_REFUSALS = [400, 405, 406, 417, 501];
/** These have other meanings too, which a request without a range brings out. */
const POSSIBLE_RANGE_REFUSALS = [...RANGE_REFUSALS, 403, 412, 416, 422];
const ETAG_PROBES = 3;
const OVERLAP_BYTES = 4096;

/** A body that has been checked to hold the file's bytes up to `end`. */
export interface RangeResponse {
  body: Body;
  /** Infinity when the length is unknown. */
  end: number;
}

export interface Opening extends RangeResponse, Extent {
  source: Source;
  response: HttpResponse;
  version: Validators;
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
  /** How far segments overlap. It shrinks for a server that sends only short ranges. */
  overlapBytes = OVERLAP_BYTES;

  readonly #options: SourceOptions;
  readonly #trusted: URL;

  constructor(link: string, options: SourceOptions) {
    this.link = link;
    this.url = this.resolvedUrl = parseLink(link);
    this.#trusted = link === options.firstLink ? this.url : parseLink(options.firstLink);
    this.#options = options;
  }

  get host(): string {
    return this.url.host;
  }

  /** Whether its host would take another connection. */
  get hasRoom(): boolean {
    return this.#options.services.shared(createHostConnections).hasRoom(this.resolvedUrl.host);
  }

  /** Asks for the whole file as a range: one request starts it and shows whether ranges work. */
  async open(signal: AbortSignal, withRange = true): Promise<Opening> {
    const range = withRange ? { start: 0, end: Infinity } : undefined;
    const response = await this.#get(this.url, { signal, range });
    const { status, body } = response;
    const extent = extentOf(response);
    if (extent) {
      this.#resolveTo(response);
      this.#noteAnswerLength(extent.end, extent.size ?? 0);
      const version = (this.version = validatorsOf(response, extent.size));
      return { ...extent, source: this, response, body, version };
    }
    body.close();
    const isPart = status === 206 || WHOLE_STATUSES.includes(status);
    if (withRange && (isPart || POSSIBLE_RANGE_REFUSALS.includes(status))) {
      const whole = await this.open(signal, false);
      return whole.end < (whole.size ?? 0) ? whole : { ...whole, acceptsRanges: false };
    }
    throw isPart
      ? new SluiceError('bad-response', msg('download.only-a-part', { host: this.host }))
      : statusError(status, this.host, response);
  }

  /** `expected` describes the file; its validators count only where this source gave them. */
  async fetch(
    range: ByteRange,
    expected: Validators,
    signal: AbortSignal,
    surplus = false,
  ): Promise<RangeResponse> {
    const attempt = { range, signal, surplus, isSegment: true };
    const { resolvedUrl } = this;
    try {
      return await this.#fetchFrom(resolvedUrl, attempt, expected);
    } catch (error) {
      signal.throwIfAborted();
      if (resolvedUrl.href === this.url.href || hasCode(error, 'server-busy')) throw error;
      // The signed address that a redirect gave may have run out. The link can give a new one.
      return this.#fetchFrom(this.url, attempt, expected);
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

  async #fetchFrom(
    url: URL,
    attempt: Attempt & { range: ByteRange },
    expected: Validators,
  ): Promise<RangeResponse> {
    const known = this.version ?? { ...expected, etag: null, lastModified: null };
    const response = await this.#get(url, { ...attempt, ifRange: ifRangeValue(known) });
    const { status, body } = response;
    const range = status === 200 || status === 206 ? contentRangeOf(response) : null;
    const size = status === 206 || range ? (range?.size ?? null) : contentLengthOf(response);
    const seen = validatorsOf(response, size);
    const isCoded = codingsOf(response).length > 0;
    const isThatRange = range?.start === attempt.range.start && !isCoded;
    if (isThatRange && !differs(known, seen)) {
      this.version ??= { ...seen, size: known.size };
      this.#resolveTo(response);
      this.#noteAnswerLength(range.end - range.start, attempt.range.end - range.start);
      return { body, end: range.end };
    }
    try {
      if (status === 416 || status === 412) throw new Mismatch('changed');
      if (RANGE_REFUSALS.includes(status)) throw new Mismatch('no-ranges');
      if (status !== 206 && !WHOLE_STATUSES.includes(status))
        throw statusError(status, this.host, response);
      if (await isSubstitute(known, seen, response)) throw substituteError();
    } finally {
      body.close();
    }
    if (isCoded || !differs(known, seen)) throw new Mismatch('no-ranges');
    const withoutEtag = { ...known, etag: null };
    if (differs(withoutEtag, seen) || !(await this.#etagVaries(url, seen, attempt)))
      throw new Mismatch('changed');
    this.version = withoutEtag;
    return this.#fetchFrom(url, attempt, expected);
  }

  /** Some servers give every answer an ETag of its own. A changed file keeps its new one. */
  async #etagVaries(url: URL, seen: Validators, { signal, surplus }: Attempt): Promise<boolean> {
    for (let probes = 0; probes < ETAG_PROBES && this.version?.etag !== null; probes++) {
      const response = await this.#get(url, { signal, surplus, range: { start: 0, end: 1 } });
      response.body.close();
      if (response.status >= 300) throw statusError(response.status, this.host, response);
      if (response.headers.get('etag') !== seen.etag) return true;
    }
    return this.version?.etag === null;
  }

  #resolveTo({ url }: HttpResponse): void {
    this.resolvedUrl = isHttp(url) ? url : this.url;
  }

  #noteAnswerLength(length: number, wanted: number): void {
    if (length < wanted) this.overlapBytes = Math.min(this.overlapBytes, Math.floor(length / 4));
  }

  async #get(url: URL, attempt: Attempt): Promise<HttpResponse> {
    const { response, latencyMs } = await requestRange(url, this.#trusted, attempt, this.#options);
    this.latencyMs = latencyMs ?? this.latencyMs;
    return response;
  }
}
