import { withoutProxyLogin } from './redact.ts';
import { SluiceError } from './errors.ts';
import { msg } from './messages/message.ts';

/** Stands where a proxy's address would, and means that none is used. */
export const DIRECT = 'direct';

const DEFAULT_PORTS = { http: 80, https: 443, socks4: 1080, socks5: 1080 };
export type ProxyKind = keyof typeof DEFAULT_PORTS;

/** A proxy always looks names up itself, so these spellings mean the same. */
const KINDS = new Map<string, ProxyKind>([
  ['http', 'http'],
  ['https', 'https'],
  ['socks', 'socks5'],
  ['socks5', 'socks5'],
  ['socks5h', 'socks5'],
  ['socks4', 'socks4'],
  ['socks4a', 'socks4'],
]);

export interface Proxy {
  kind: ProxyKind;
  /** An IPv6 address has no brackets. */
  host: string;
  port: number;
  /** Such as `socks5://host:1080`. It holds no login. */
  origin: string;
  login?: { user: string; password: string } | undefined;
}

/** Takes `[scheme://][user:password@]host[:port]`. People rarely escape the password. */
export function parseProxy(address: string): Proxy {
  const [, scheme = 'http', login, place = ''] =
    /^(?:(\w+):\/\/)?(?:(.*)@)?(.*?)\/?$/s.exec(address.trim()) ?? [];
  const kind = KINDS.get(scheme.toLowerCase());
  const [, name = '', digits] = /^([^\s:/?#\\]+|\[[\da-f:.]+\])(?::(\d+))?$/i.exec(place) ?? [];
  const port = Number(digits ?? (kind && DEFAULT_PORTS[kind]));
  if (!kind || !URL.canParse(`http://${name}`) || port < 1 || port > 65_535) {
    throw new SluiceError(
      'invalid-input',
      msg('proxy.invalid', { text: withoutProxyLogin(address) }),
    );
  }
  const { hostname } = new URL(`http://${name}`);
  const [user = '', ...password] = login?.split(':') ?? [];
  return {
    kind,
    host: hostname.replace(/^\[|\]$/g, ''),
    port,
    origin: `${kind}://${hostname}:${port}`,
    login: login ? { user: unescaped(user), password: unescaped(password.join(':')) } : undefined,
  };
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
