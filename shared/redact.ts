const MAX_LENGTH = 4000;
const HIDDEN = '[hidden]';

const LINK = /\b([a-z][a-z\d+.-]{1,20}:\/\/)(\S*)/gi;
/** What is left of a link in a request line or a `Location` header. */
const QUERY = /\?[^\s=?]*=\S*/g;
const SECRET_WORD =
  'auth(?:orization)?|cookies?|pass(?:word|wd|phrase)?|secret|token|key|signature|credentials?';
/** `Authorization: …`, `X-Api-Key: …`, `password=…`, `"accessToken": …`, to the end of the line. */
const NAMED_SECRET = new RegExp(`((?:${SECRET_WORD})["']?\\s*[:=,]\\s*)\\S.*`, 'gi');
/** Any header may be a secret, and a list of them may span lines. */
const HEADERS = /(headers?["']?\s*[:=]\s*)\S.*/is;
const SCHEME_SECRET = /\b(Basic|Bearer|Digest|Negotiate|NTLM) +[\w+/.~="-]{8,}.*/g;

/** A drive letter, or the start of a POSIX, relative or UNC path. `//host` is a link. */
const LOCAL_PATH = /^\s*(?:[a-z]:(?!\/\/)(?:[/\\]|[^@]*\\)|\/(?!\/)|[\\.~])/i;
/** Browsers accept the web's schemes with any number of slashes, or none. */
const SCHEME = /^\s*(?:(?:https?|ftp):[/\\]*|[^:/\\@]*:[/\\]+|\/\/)/i;
const WEB_LINK = /^\s*https?:/i;
/** `=http://user:password@`, plain or percent-encoded, with or without the scheme. */
const LOGIN_IN_OPTION =
  /(=(?:\w{1,20}(?::\/\/|%3A%2F%2F))?)[^=&:]{0,200}?(?::|%3A)(?!\d*\/?(?:&|$)).{0,2000}(?:@|%40)/gis;

/**
 * An address without its user name and password. It takes any text, valid or not, and leaves
 * local paths alone.
 */
export function withoutCredentials(text: string): string {
  if (!/@|%40/.test(text) || LOCAL_PATH.test(text)) return text;
  const bare = withoutOwnLogin(text);
  // A web link's query belongs to its server. Other addresses take options, such as an endpoint.
  const queryAt = WEB_LINK.test(bare) ? -1 : bare.indexOf('?');
  if (queryAt < 0) return bare;
  return bare.slice(0, queryAt) + bare.slice(queryAt).replace(LOGIN_IN_OPTION, '$1');
}

function withoutOwnLogin(text: string): string {
  const scheme = SCHEME.exec(text)?.[0] ?? '';
  const rest = text.slice(scheme.length);
  const [authority = ''] = rest.split(/[/?#]/, 1);
  // A link most often fails to parse because its password holds a `/`, `?` or `#`.
  const isBroken = scheme !== '' && (!URL.canParse(text, 'http://a') || authority.endsWith(':'));
  if (isBroken) return scheme + rest.slice(rest.lastIndexOf('@') + 1);
  // Without a scheme, `user:password@host` has a secret and `user@host:path` has none.
  if (scheme === '' && !authority.slice(0, authority.indexOf('@') + 1).includes(':')) return text;
  return scheme + rest.slice(authority.lastIndexOf('@') + 1);
}

/** A proxy's address has no path, so everything up to its last `@` is the login. */
export function withoutProxyLogin(address: string): string {
  return address.trim().replace(/^(\w+:\/\/)?.*@/s, '$1');
}

/** Keeps the server and the file's name. Tokens hide in folders too. */
function redactLink(scheme: string, rest: string): string {
  const closing = /["')\]>.,;:]*$/.exec(rest.slice(-4))?.[0] ?? '';
  const link = rest.slice(0, rest.length - closing.length);
  const [address = ''] = link.split(/[?#]/);
  // A password that was typed with a bare "/", "?" or "#" ends at an "@" further on.
  const mayHideLogin = link.includes('@') && /^[^/]*:(?!\d*(\/|$))|^[^/]*@/.test(address);
  if (mayHideLogin && !/^[^/]*@[^@]*$/.test(address)) return scheme + HIDDEN + closing;
  const [authority = '', ...path] = address.split('/');
  const host = authority.slice(authority.lastIndexOf('@') + 1);
  const name = path.slice(-1).map((last) => last.split(/[;&]/)[0]);
  const shown = [host, ...(path.length > 1 ? ['…'] : []), ...name].join('/');
  return scheme + shown + (address === link ? '' : '?…') + closing;
}

/** Makes free text safe for a log. When in doubt, it hides too much. */
export function redact(text: string): string {
  // Cut at a space, as half a link may not look like one that has a password.
  const bounded =
    text.length > MAX_LENGTH ? text.slice(0, text.lastIndexOf(' ', MAX_LENGTH) + 1) : text;
  return bounded
    .replace(LINK, (_link, scheme: string, rest: string) => redactLink(scheme, rest))
    .replace(QUERY, '?…')
    .replace(HEADERS, `$1${HIDDEN}`)
    .replace(NAMED_SECRET, `$1${HIDDEN}`)
    .replace(SCHEME_SECRET, `$1 ${HIDDEN}`);
}
