import type { ResponseHead } from '../../../base/net/http-message.ts';

/** Headers that hold one value. Joining two would make a third that the server never sent. */
const FIRST_COUNTS = new Set([
  'accept-ranges',
  'content-disposition',
  'date',
  'etag',
  'last-modified',
  'location',
  'retry-after',
  'server',
]);

/** The rules for repeated headers, which all transports share. `name` is lower case. */
export function addHeader({ headers, cookies }: ResponseHead, name: string, value: string): void {
  const earlier = headers.get(name);
  if (name === 'set-cookie') cookies.push(value);
  // As in browsers, the last type counts.
  else if (!earlier || (name === 'content-type' && value)) headers.set(name, value);
  else if (value && !FIRST_COUNTS.has(name) && (value !== earlier || name === 'content-encoding'))
    headers.set(name, `${earlier}, ${value}`);
}

/** `raw` holds names and values in turn, as Node gives them. */
export function responseHead(status: number, raw: string[]): ResponseHead {
  const head: ResponseHead = { status, headers: new Map(), cookies: [] };
  for (let index = 0; index < raw.length; index += 2) {
    const name = raw[index]?.toLowerCase() ?? '';
    if (!name.startsWith(':')) addHeader(head, name, raw[index + 1] ?? '');
  }
  return head;
}
