import { decodedBody } from './content-coding.ts';
import type { HttpResponse } from '../../base/net/http-message.ts';
import { statusError } from './status.ts';
import { tooLarge } from '../../base/text/limits.ts';

/** Reads a small answer into memory. `what` names it in the error for one that is too large. */
export async function readBody(
  response: HttpResponse,
  what: string,
  maxBytes: number,
): Promise<Buffer> {
  let { body } = response;
  try {
    if (![200, 201, 203].includes(response.status))
      throw statusError(response.status, response.url.host, response);
    if (Number(response.headers.get('content-length')) > maxBytes) throw tooLarge(what, maxBytes);
    body = await decodedBody(response, '');
    const chunks: Buffer[] = [];
    let bytes = 0;
    await body.consume((chunk) => {
      if ((bytes += chunk.length) > maxBytes) throw tooLarge(what, maxBytes);
      chunks.push(Buffer.from(chunk));
      return undefined;
    });
    return Buffer.concat(chunks);
  } finally {
    body.close();
  }
}
