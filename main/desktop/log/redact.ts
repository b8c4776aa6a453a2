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

/** Text that is safe to keep and to share. It would rather hide too much. */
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
