import type { Proxy } from '../../../shared/proxy-address.ts';
import type { Exchange, ResponseHead } from '../../base/net/http-message.ts';

/** Any other header may hold a secret. */
const SHOWN = [
  'content-length',
  'content-range',
  'content-type',
  'content-encoding',
  'retry-after',
];

export function describeRequest({ method, url, headers }: Exchange, proxy?: Proxy): string {
  const valueOf = (wanted: string): string | undefined =>
    headers.find(([name]) => name.toLowerCase() === wanted)?.[1];
  const range = valueOf('range');
  const login = valueOf('authorization');
  const details = [
    range,
    login && `${/^(Basic|Digest|Bearer) /.exec(login)?.[1] ?? 'custom'} login`,
    proxy && `through ${proxy.origin}`,
  ];
  return withDetails(`${method} ${url.href}`, details);
}

export function describeResponse(url: URL, { status, headers }: ResponseHead): string {
  const details = SHOWN.map((name) => headers.has(name) && `${name} ${headers.get(name)}`);
  return withDetails(`HTTP ${status} from ${url.href}`, details);
}

function withDetails(line: string, details: (string | false | undefined)[]): string {
  const shown = details.filter(Boolean);
  return shown.length > 0 ? `${line} (${shown.join('; ')})` : line;
}
