// `URL` rewrites paths and queries: it removes dot segments, and escapes quotes and braces. A
// signature covers the bytes as they were, so those are kept beside the `URL` and sent instead.

const AUTHORITY = /^(?:[a-z][\w+.-]*:)?\/\/+[^/\\?]*/i;
const UNSENDABLE = /[^\x21-\x7e]+/g;

/** Only for the links whose two forms differ. */
const originals = new WeakMap<URL, { normalized: string; exact: string }>();

export function normalizedTarget({ pathname, search }: URL): string {
  return pathname + search;
}

/** The path and query for the request line. They are as given, unless the URL was changed since. */
export function requestTarget(url: URL): string {
  const normalized = normalizedTarget(url);
  const original = originals.get(url);
  return original?.normalized === normalized ? original.exact : normalized;
}

/** `href` with the path and query as they were given. */
export function exactHref(url: URL): string {
  if (!originals.has(url)) return url.href;
  const pathAt = url.href.indexOf('/', url.protocol.length + 2);
  return url.href.slice(0, pathAt) + requestTarget(url) + url.hash;
}

/** Takes what `new URL` takes, and throws as it does. */
export function resolveLink(reference: string, base?: URL): URL {
  const url = new URL(reference, base);
  if (url.protocol !== 'http:' && url.protocol !== 'https:') return url;
  if (reference === url.href && (url.search !== '' || !reference.includes('?'))) return url;
  const cleaned = reference.replace(/[\t\r\n]/g, '').trim();
  const given = targetOf(cleaned.split('#', 1)[0] ?? '', base);
  const exact = given?.startsWith('/')
    ? given.replace(UNSENDABLE, escapeAsUtf8)
    : targetOf(url.href.split('#', 1)[0] ?? '', undefined);
  const normalized = normalizedTarget(url);
  if (exact && exact !== normalized) originals.set(url, { normalized, exact });
  return url;
}

function escapeAsUtf8(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** Undefined for the malformed spellings that only `URL` understands. */
function targetOf(reference: string, base: URL | undefined): string | undefined {
  const authority = AUTHORITY.exec(reference)?.[0];
  if (authority !== undefined) return reference.slice(authority.length).replace(/^(?=\?|$)/, '/');
  if (!base || /^([a-z][\w+.-]*:|\/?\\)/i.test(reference)) return undefined;
  if (reference.startsWith('/')) return reference;
  if (reference === '') return requestTarget(base);
  const [basePath = ''] = requestTarget(base).split('?', 1);
  const [path = ''] = reference.split('?', 1);
  return (path === '' ? basePath : mergePaths(basePath, path)) + reference.slice(path.length);
}

/** RFC 3986, 5.2. */
function mergePaths(basePath: string, relativePath: string): string {
  const segments = [...basePath.split('/').slice(1, -1), ...relativePath.split('/')];
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === '..') kept.pop();
    else if (segment !== '.') kept.push(segment);
  }
  if (/^\.\.?$/.test(segments.at(-1) ?? '')) kept.push('');
  return `/${kept.join('/')}`;
}
