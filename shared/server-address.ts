import { isRemoteScheme, schemeOf } from './address.ts';
import { problemWith, type FieldValues } from './backends/field-values.ts';
import { backendOf, REMOTE_SCHEMES, type RemoteScheme } from './backends/index.ts';
import { SluiceError } from './errors.ts';
import { msg, type Message } from './messages/message.ts';

const MAX_ADDRESS_LENGTH = 8192;
const HOST_AND_PORT = /^(\[[\da-f:.]+\]|[\p{L}\p{N}_][\p{L}\p{M}\p{N}._-]*)(?::(\d{1,5}))?$/iu;
/** A byte that is not UTF-8 is held as U+DC00 plus its value, as in local file names. */
const RAW_BYTE_BASE = 0xdc00;

/** `scheme://user@host:port/names…`, taken apart. */
export interface ServerAddress {
  scheme: RemoteScheme;
  user: string;
  /** With its port, if one was given. For S3, the bucket. */
  host: string;
  /** From the top of the server. FTP starts at the login's folder, unless the first is `/`. */
  names: string[];
  /** Those that the back end declares. */
  options: FieldValues;
}

/** The messages never repeat the address, since a mistyped one may hold a password anywhere. */
export function invalidAddress(reason: Message): SluiceError {
  return new SluiceError('invalid-input', reason);
}

export function isValidHost(host: string): boolean {
  const [, hostname, port = '1'] = HOST_AND_PORT.exec(host) ?? [];
  return hostname !== undefined && Number(port) >= 1 && Number(port) <= 65_535;
}

/** Leaves a `%` that starts no escape as it is. `notUtf8` gets the escapes that are no text. */
function unescape(text: string, notUtf8 = (escapes: string) => escapes): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return notUtf8(escapes);
    }
  });
}

function toRawBytes(escapes: string): string {
  const bytes = escapes
    .split('%')
    .slice(1)
    .map((hex) => parseInt(hex, 16));
  return String.fromCharCode(...bytes.map((byte) => (byte < 0x80 ? byte : RAW_BYTE_BASE + byte)));
}

/** For showing a name from an old FTP link, whose bytes are most often Latin-1. */
export function rawBytesAsLatin1(name: string): string {
  return name.replace(/[\udc80-\udcff]/gu, (raw) =>
    String.fromCharCode(raw.charCodeAt(0) - RAW_BYTE_BASE),
  );
}

/** Escapes only what would be misread, so that names stay readable. */
function escapeName(name: string): string {
  return name
    .replace(/%(?=[\da-f]{2})|[/\p{Cc}]|;(?=type=[aid]$)/giu, encodeURIComponent)
    .replace(
      /[\udc80-\udcff]/gu,
      (raw) => `%${(raw.charCodeAt(0) - RAW_BYTE_BASE).toString(16).toUpperCase()}`,
    );
}

export function namesInPath(path: string, decode = (name: string) => name): string[] {
  const names = path.split('/').map((name) => decode(name));
  if (names.some((name) => name === '..' || /[/\0]/.test(name)))
    throw invalidAddress(msg('address.badPath'));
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

/** The query starts at the first `?` that a declared option follows. */
function splitOptions(scheme: RemoteScheme, body: string): [rest: string, options: FieldValues] {
  const fields = backendOf(scheme).options;
  const starts = fields.map(({ name }) => body.indexOf(`?${name}=`)).filter((at) => at >= 0);
  const start = Math.min(body.length, ...starts);
  const options: FieldValues = {};
  for (const [name, value] of new URLSearchParams(body.slice(start))) {
    const field = fields.find((known) => known.name === name);
    const problem = field
      ? problemWith(field, value)
      : msg('address.unknownOption', {
          scheme,
          options: fields.map((known) => known.name).join(', '),
        });
    if (problem) throw invalidAddress(problem);
    if (value) options[name] = value;
  }
  return [body.slice(0, start), options];
}

function parsePath(scheme: RemoteScheme, path: string): string[] {
  const { paths } = backendOf(scheme);
  if (paths === 'keys') return namesInPath(path);
  if (paths !== 'login') return namesInPath(path, unescape);
  const fromRoot = /^(\/|%2f)/i.exec(path)?.[0];
  const names = namesInPath(path.slice(fromRoot?.length), (name) => unescape(name, toRawBytes));
  return fromRoot ? ['/', ...names] : names;
}

function unknownScheme(scheme = ''): SluiceError {
  const schemes = REMOTE_SCHEMES.map((name) => `${name}://`).join(', ');
  const sentences = [msg('address.unknownScheme', { schemes })];
  if (/^(http|webdav)/.test(scheme)) sentences.push(msg('address.useDavs'));
  if (/^(ssh|scp|rsync)$/.test(scheme)) sentences.push(msg('address.useSftp'));
  return new SluiceError('unsupported', msg('sentences', { sentences }));
}

/** `#` and `?` belong to names here, unlike in a web link. */
export function parseServerAddress(text: string): { address: ServerAddress; password?: string } {
  if (text.length > MAX_ADDRESS_LENGTH)
    throw new SluiceError('limit-exceeded', msg('address.tooLong', { limit: MAX_ADDRESS_LENGTH }));
  const scheme = schemeOf(text);
  if (!isRemoteScheme(scheme)) throw unknownScheme(scheme);
  const { hasPort, invalid } = backendOf(scheme).host;
  const [rest, options] = splitOptions(scheme, text.slice(scheme.length + 3));
  const [login, hostAndPath] = splitLogin(rest);
  const [host = '', path = ''] = hostAndPath.split(/\/(.*)/s);
  if (!isValidHost(host) || (!hasPort && host.includes(':'))) throw invalidAddress(invalid);
  const [user = '', password] = login.split(/:(.*)/s).map((part) => unescape(part));
  if (/\p{Cc}/u.test(user + (password ?? ''))) throw invalidAddress(msg('address.badLogin'));
  const names = parsePath(scheme, path);
  return {
    address: { scheme, user, host: hasPort ? host.toLowerCase() : host, names, options },
    password,
  };
}

/** The canonical form, which parses to the same address. */
export function formatServerAddress({ scheme, user, host, names, options }: ServerAddress): string {
  const backend = backendOf(scheme);
  const path = names
    .map((name) => `/${backend.paths === 'keys' ? name : escapeName(name)}`)
    .join('');
  const query = backend.options
    .flatMap(({ name }) => {
      const value = options[name]?.replace(/[%&+]/g, encodeURIComponent);
      return value ? `${name}=${value}` : [];
    })
    .join('&');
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
