import { networkInterfaces } from 'node:os';
import { hasCode, SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { systemCodeOf } from '../../base/net/errors.ts';

const NO_ROUTE = [
  'ENETUNREACH',
  'ENETDOWN',
  'EHOSTUNREACH',
  'EHOSTDOWN',
  'EADDRNOTAVAIL',
  'EAI_AGAIN',
];
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function hasNetwork(): boolean {
  return Object.values(networkInterfaces()).some((addresses) =>
    addresses?.some(({ internal, address }) => !internal && !/^(fe80:|169\.254\.)/.test(address)),
  );
}

export interface NetworkContext {
  hostname: string;
  /** The host has answered before, so its address is no typing error. */
  wasReached: boolean;
  /** A command in a script should rather fail than wait for a network that it never had. */
  unattended: boolean;
}

/** Turns a failure that is down to this machine's network into one that is waited out. */
export function asOutage(
  error: unknown,
  { hostname, wasReached, unattended }: NetworkContext,
): unknown {
  const isProxyUnreached = hasCode(error, 'proxy') && error.cause !== undefined && error.retryable;
  if (
    !(isProxyUnreached || hasCode(error, 'network', 'host-not-found', 'timeout')) ||
    LOOPBACK.test(hostname)
  )
    return error;
  const lostRoute = wasReached && NO_ROUTE.includes(systemCodeOf(error.cause));
  if (!lostRoute && !((wasReached || unattended) && !hasNetwork())) return error;
  return new SluiceError('offline', msg('net.offline', { host: hostname }), {
    retryable: true,
    cause: error,
  });
}
