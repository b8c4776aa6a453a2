import type { AccessRequest } from '../../../shared/api/downloads.ts';
import { createHttpClient, type HttpResponse } from '../net/http-client.ts';
import { parseLink, requireSafeHeaders } from '../net/links.ts';
import type { Services } from '../services.ts';
import { wholeBody } from './whole-body.ts';

export interface WebDocument {
  bytes: Buffer;
  charset: string | undefined;
  /** Where the redirects led. */
  url: URL;
}

function createClosingSignal(services: Services): AbortSignal {
  const closing = new AbortController();
  services.onClose(() => closing.abort());
  return closing.signal;
}

export async function documentOf(
  response: HttpResponse,
  what: string,
  maxBytes: number,
): Promise<WebDocument> {
  const bytes = await wholeBody(response, what, maxBytes);
  const charset = /charset="?([\w-]+)/i.exec(response.headers.get('content-type') ?? '')?.[1];
  return { bytes, charset, url: response.url };
}

/** Fetches documents outside any task. Credentials go only to the origin of `start`. */
export class WebReader {
  readonly start: URL;
  readonly #services: Services;
  readonly #access: AccessRequest;

  constructor(services: Services, link: string, access: AccessRequest = {}) {
    requireSafeHeaders(access.headers ?? []);
    this.start = parseLink(link);
    this.#services = services;
    this.#access = access;
  }

  get(url: URL): Promise<HttpResponse> {
    const services = this.#services;
    return services.shared(createHttpClient).get({
      url,
      trusted: this.start,
      access: this.#access,
      signal: services.shared(createClosingSignal),
      stallTimeoutMs: services.store.settings.current.stallTimeoutMs,
    });
  }

  async read(url: URL, what: string, maxBytes: number): Promise<WebDocument> {
    return documentOf(await this.get(url), what, maxBytes);
  }
}
