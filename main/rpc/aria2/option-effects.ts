import type { AccessRequest } from '../../../shared/api/downloads.ts';
import type { Submission } from '../../../shared/api/submission.ts';
import { parseBytes } from '../../../shared/parse-bytes.ts';
import { MAX_CONNECTIONS, type ConflictPolicy } from '../../../shared/task.ts';
import { headersIn, type Options } from './options.ts';
import { RpcError } from './rpc-error.ts';

/** Stands for aria2's `max-tries=0`, which never gives up. */
const ENDLESS_RETRIES = 1_000_000;

/** Applies `read` to an option that was given. */
export function whenSet<Value>(
  text: string | undefined,
  read: (text: string) => Value,
): Value | undefined {
  return text === undefined ? undefined : read(text);
}

export function connectionsOf(options: Options): number | undefined {
  const limits = [options.split, options['max-connection-per-server']].filter(Boolean).map(Number);
  return limits.length > 0 ? Math.min(MAX_CONNECTIONS, ...limits) : undefined;
}

function proxyFor(link: string, options: Options): string | undefined {
  const own = /^https:/i.test(link) ? 'https-proxy' : 'http-proxy';
  const name = options[own] ? own : 'all-proxy';
  const given = options[name];
  if (!given) return undefined;
  const address = given.includes('://') ? given : `http://${given}`;
  if (!URL.canParse(address)) throw new RpcError(`The option ${name} is not a proxy's address.`);
  const proxy = new URL(address);
  const [user, password] = [options[`${name}-user`], options[`${name}-passwd`]];
  if (user) proxy.username = encodeURIComponent(user);
  if (password) proxy.password = encodeURIComponent(password);
  return proxy.href;
}

export function accessOf(link: string, options: Options): AccessRequest {
  const headers = headersIn(options.header ?? '');
  const addUnlessGiven = (name: string, value: string | undefined): void => {
    const isGiven = headers.some(([given]) => given.toLowerCase() === name.toLowerCase());
    if (value && !isGiven) headers.push([name, value]);
  };
  const { referer, 'http-user': user, 'http-passwd': password = '' } = options;
  addUnlessGiven('Referer', referer === '*' ? link : referer);
  addUnlessGiven('User-Agent', options['user-agent']);
  // Like aria2, send the login without waiting for a challenge.
  addUnlessGiven(
    'Authorization',
    user && `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`,
  );
  // A caller chooses the link and the proxy, so it must not have the user's saved logins.
  return { headers, proxy: proxyFor(link, options), anonymous: true };
}

/** Never the user's own setting: a caller replaces a file only by asking to. */
function conflictPolicyOf(options: Options): ConflictPolicy {
  if (options['allow-overwrite'] === 'true') return 'replace';
  return options['auto-file-renaming'] === 'false' ? 'skip' : 'rename';
}

export function submissionOf(options: Options): Submission {
  const { 'max-tries': tries, 'retry-wait': wait } = options;
  return {
    paused: options.pause === 'true',
    speedLimit: whenSet(options['max-download-limit'], parseBytes),
    stallTimeoutMs: whenSet(options.timeout, (seconds) => Number(seconds) * 1000),
    onConflict: conflictPolicyOf(options),
    retry: {
      ...(tries && { retries: Number(tries) === 0 ? ENDLESS_RETRIES : Number(tries) - 1 }),
      ...(wait && { backoff: 'fixed', waitMs: Number(wait) * 1000 }),
    },
  };
}

/** Whether `select-file` takes the file with this index, counted from 1. */
export function isSelected(index: number, options: Options): boolean {
  const ranges = options['select-file']?.split(',').filter(Boolean) ?? [];
  return (
    ranges.length === 0 ||
    ranges.some((range) => {
      const [first = 0, last = first] = range.split('-').map(Number);
      return index >= first && index <= last;
    })
  );
}
