import { decodedBody } from './content-coding.ts';
import type { HttpResponse } from '../../base/net/http-message.ts';
import { statusError } from './status.ts';
import { limitExceeded, type LimitKey } from '../../base/text/limits.ts';

/** Reads a small answer into memory. `limit` words the error for one that is too large. */
export async function readBody(
  response: HttpResponse,
  limit: LimitKey,
  maxBytes: number,
): Promise<Buffer> {
  let { body } = response;
  try {
    if (![200, 201, 203].includes(response.status))
      throw statusError(response.status, response.url.host, response);
    if (Number(response.headers.get('content-length')) > maxBytes)
      throw limitExceeded(limit, maxBytes);
    body = await decodedBody(response, '');
    const chunks: Buffer[] = [];
    let bytes = 0;
    await body.consume((chunk) => {
      if ((bytes += chunk.length) > maxBytes) throw limitExceeded(limit, maxBytes);
      chunks.push(Buffer.from(chunk));
      return undefined;
    });
    return Buffer.concat(chunks);
  } finally {
    body.close();
  }
}
