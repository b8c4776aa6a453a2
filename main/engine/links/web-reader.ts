import type { AccessRequest } from '../../../shared/api/downloads.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { normalizeLink } from '../../base/text/link-spelling.ts';
import type { LimitKey } from '../../base/text/limits.ts';
import { transientAccess } from '../credentials/extract-secrets.ts';
import { createHttpClient, type HttpResponse } from '../http/client.ts';
import { parseLink } from '../../base/net/url.ts';
import type { Services } from '../core/services.ts';
import { readBody } from '../http/read-body.ts';

export interface WebDocument {
  bytes: Buffer;
  charset: string | undefined;
  /** Where the redirects led. */
  url: URL;
}

function createClosingSignal(services: Services): AbortSignal {
  const closing = new AbortController();
  services.onClose(() =>
    closing.abort(new SluiceError('engine-closed', msg('links.engine-closed'))),
  );
  return closing.signal;
}

export async function documentOf(
  response: HttpResponse,
  limit: LimitKey,
  maxBytes: number,
): Promise<WebDocument> {
  const bytes = await readBody(response, limit, maxBytes);
  const charset = /charset="?([\w-]+)/i.exec(response.headers.get('content-type') ?? '')?.[1];
  return { bytes, charset, url: response.url };
}

export interface WebReader {
  start: URL;
  /** The caller consumes or closes the body. */
  get(url: URL): Promise<HttpResponse>;
}

/** Fetches documents outside any task. Credentials go only to the origin of `link`. */
export async function openWebReader(
  services: Services,
  link: string,
  request: AccessRequest = {},
  signal = services.shared(createClosingSignal),
): Promise<WebReader> {
  const start = parseLink(normalizeLink(link));
  const access = await transientAccess(request);
  const { stallTimeoutMs } = services.store.settings.current;
  const http = services.shared(createHttpClient);
  return { start, get: (url) => http.get({ url, trusted: start, access, signal, stallTimeoutMs }) };
}
