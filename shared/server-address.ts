import { isRemoteScheme, REMOTE_SCHEMES, schemeOf, type RemoteScheme } from './address.ts';
import { SluiceError } from './errors.ts';

const MAX_ADDRESS_LENGTH = 8192;
const HOST_AND_PORT = /^(\[[\da-f:.]+\]|[\p{L}\p{N}_][\p{L}\p{M}\p{N}._-]*)(?::(\d{1,5}))?$/iu;
const S3_OPTIONS = ['endpoint', 'region', 'profile'] as const;
const S3_QUERY = /\?((?:endpoint|region|profile)=.*)$/s;

export type S3Options = Partial<Record<(typeof S3_OPTIONS)[number], string>>;

/** `scheme://user@host:port/names…`, taken apart. */
export interface ServerAddress {
  scheme: RemoteScheme;
  user: string;
  /** With its port, if one was given. For S3, the bucket. */
  host: string;
  /** From the top of the server. FTP starts at the login's folder, unless the first is `/`. */
  names: string[];
  options: S3Options;
}

/** The messages never repeat the address, since a mistyped one may hold a password anywhere. */
function invalid(reason: string): SluiceError {
  return new SluiceError('invalid-input', reason);
}

/** Leaves a `%` that starts no escape as it is. */
function unescape(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** Escapes only what would be misread, so that names stay readable. */
function escapeName(name: string): string {
  return name.replace(/%(?=[\da-f]{2})|[/\p{Cc}]/giu, encodeURIComponent);
}

export function namesInPath(path: string, decode = (name: string) => name): string[] {
  const names = path.split('/').map(decode);
  if (names.some((name) => name === '..' || /[/\0]/.test(name)))
    throw invalid('A path on a server cannot hold "..", a NUL or an escaped "/".');
  return names.filter((name) => name !== '' && name !== '.');
}

/** A password may hold `/` and `@` unescaped, as generated ones often do. */
function splitLogin(rest: string): [login: string, hostAndPath: string] {
  const upToSlash = (from: number): string => rest.slice(from).split('/', 1)[0] ?? '';
  const first = upToSlash(0);
  let start = first.lastIndexOf('@') + 1;
  while (!HOST_AND_PORT.test(upToSlash(start)) && first.includes(':') && rest.includes('@', start))
    start = rest.indexOf('@', start) + 1;
  return [rest.slice(0, Math.max(0, start - 1)), rest.slice(start)];
}

function readS3Options(query: string): S3Options {
  const options: S3Options = {};
  for (const [name, value] of new URLSearchParams(query)) {
    const known = S3_OPTIONS.find((option) => option === name);
    if (!known) throw invalid(`An S3 address takes only these options: ${S3_OPTIONS.join(', ')}.`);
    if (value) options[known] = value;
  }
  const { endpoint } = options;
  if (endpoint && !(/^https?:\/\/[^@?#&]+$/i.test(endpoint) && URL.canParse(endpoint)))
    throw invalid('An S3 endpoint starts with https:// or http://, and holds no password.');
  return options;
}

/** `#` and `?` belong to names here, unlike in a web link. */
export function parseServerAddress(text: string): { address: ServerAddress; password?: string } {
  if (text.length > MAX_ADDRESS_LENGTH) {
    const message = `An address can have at most ${MAX_ADDRESS_LENGTH} characters.`;
    throw new SluiceError('limit-exceeded', message);
  }
  const scheme = schemeOf(text);
  if (!isRemoteScheme(scheme)) {
    const known = REMOTE_SCHEMES.map((name) => `${name}://`).join(', ');
    const hint = scheme?.startsWith('http') ? ' For WebDAV, write davs:// for https://.' : '';
    throw new SluiceError('unsupported', `A server's address starts with one of ${known}.${hint}`);
  }
  const body = text.slice(scheme.length + 3);
  const [rest = '', query = ''] = scheme === 's3' ? body.split(S3_QUERY) : [body];
  const [login, hostAndPath] = splitLogin(rest);
  const [host = '', path = ''] = hostAndPath.split(/\/(.*)/s);
  const [, hostname, port = '1'] = HOST_AND_PORT.exec(host) ?? [];
  if (!hostname || Number(port) < 1 || Number(port) > 65_535)
    throw invalid(
      `The ${scheme}:// address has no valid ${scheme === 's3' ? 'bucket' : 'host and port'}.`,
    );
  if (scheme === 's3' && host !== hostname)
    throw invalid('An S3 address names a bucket. Add the server as ?endpoint=https://host:port.');
  const [user = '', password] = login.split(/:(.*)/s).map(unescape);
  if (/\p{Cc}/u.test(user + (password ?? '')))
    throw invalid('A user name or password cannot hold a control character.');

  const fromRoot = scheme.startsWith('ftp') ? /^(\/|%2f)/i.exec(path)?.[0] : undefined;
  // As in other S3 tools, keys are written as they are.
  const names = namesInPath(path.slice(fromRoot?.length), scheme === 's3' ? undefined : unescape);
  const address: ServerAddress = {
    scheme,
    user,
    host: scheme === 's3' ? host : host.toLowerCase(),
    names: fromRoot ? ['/', ...names] : names,
    options: readS3Options(query),
  };
  return { address, password };
}

/** The usual form, which parses to the same address. */
export function formatServerAddress({ scheme, user, host, names, options }: ServerAddress): string {
  const path = names.map((name) => `/${scheme === 's3' ? name : escapeName(name)}`).join('');
  const query = S3_OPTIONS.flatMap((name) => {
    const value = options[name]?.replace(/[%&+]/g, encodeURIComponent);
    return value ? `${name}=${value}` : [];
  }).join('&');
  return `${scheme}://${user && `${encodeURIComponent(user)}@`}${host}${path}${query && `?${query}`}`;
}

/** Who logs in where: the address without its path. */
export function accountOf(address: ServerAddress): string {
  return formatServerAddress({ ...address, names: [] });
}

/** The host name is as a socket takes it, without brackets. */
export function splitHost(host: string, defaultPort: number): { hostname: string; port: number } {
  const [, hostname = '', port = defaultPort] = HOST_AND_PORT.exec(host) ?? [];
  return { hostname: hostname.replace(/^\[|\]$/g, ''), port: Number(port) };
}

