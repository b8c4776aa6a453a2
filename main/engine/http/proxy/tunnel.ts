import { once } from 'node:events';
import { connect, isIP, isIPv6, type Socket } from 'node:net';
import { messageOf, SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { Proxy } from '../../../../shared/proxy-address.ts';
import { deferred, ignore } from '../../../base/async/abort.ts';
import type { ResponseHead } from '../../../base/net/http-message.ts';
import { connectToHost, orDestroy } from '../../../base/net/connect.ts';
import { toNetworkError } from '../../../base/net/errors.ts';
import { proxyHeaders, proxyLoginError } from './auth.ts';
import { ResponseParser } from '../transport/response-parser.ts';
import type { Trust } from '../tls/trust.ts';

/** The caller's signal bounds the wait, so the library's own 30 s are put out of reach. */
const SOCKS_TIMEOUT_MS = 86_400_000;

interface Address {
  host: string;
  port: number;
}

/** `trust` is asked only for an HTTPS proxy. */
export function connectToProxy(
  proxy: Proxy,
  trust: () => Promise<Trust>,
  signal: AbortSignal,
): Promise<Socket> {
  const { host, port, kind } = proxy;
  return asProxyStep(proxy, signal, async () => {
    const open = (address: string): Socket => connect({ host: address, port, noDelay: true });
    if (kind !== 'https') return connectToHost(host, open, signal);
    const [tls, secureContext] = [await import('node:tls'), await (await trust()).context()];
    const socket = tls.connect({
      socket: await connectToHost(host, open, signal),
      host,
      servername: isIP(host) ? undefined : host,
      secureContext,
      rejectUnauthorized: true,
    });
    await orDestroy(socket, once(socket, 'secureConnect'), signal);
    return socket;
  });
}

/** A socket to a host and port, through the proxy, which also looks the name up. */
export async function openTunnel(
  proxy: Proxy,
  target: Address,
  trust: () => Promise<Trust>,
  signal: AbortSignal,
): Promise<Socket> {
  const socket = await connectToProxy(proxy, trust, signal);
  const ask = proxy.kind.startsWith('socks') ? askSocksProxy : askHttpProxy;
  await asProxyStep(proxy, signal, () => orDestroy(socket, ask(socket, proxy, target), signal));
  return socket;
}

/** Blames a failure on the proxy, not on the server behind it. */
async function asProxyStep<Value>(
  proxy: Proxy,
  signal: AbortSignal,
  step: () => Promise<Value>,
): Promise<Value> {
  try {
    return await step();
  } catch (cause) {
    signal.throwIfAborted();
    if (cause instanceof SluiceError && cause.code === 'proxy') throw cause;
    const { template: reason, retryable } = toNetworkError(cause, proxy.origin);
    throw new SluiceError('proxy', msg('proxy.unusable', { reason }), { retryable, cause });
  }
}

function authorityOf({ host, port }: Address): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

async function askHttpProxy(socket: Socket, proxy: Proxy, target: Address): Promise<void> {
  const authority = authorityOf(target);
  const headers = [['Host', authority], ...proxyHeaders(proxy)].map((pair) => pair.join(': '));
  socket.write([`CONNECT ${authority} HTTP/1.1`, ...headers, '', ''].join('\r\n'));
  const answer = await readHead(socket);
  const { status } = answer;
  if (status < 300) return;
  // Some proxies answer a wrong password with 401.
  if (status === 407 || status === 401) throw proxyLoginError(proxy, answer);
  throw new SluiceError(
    'proxy',
    msg('proxy.connectStatus', { origin: proxy.origin, target: authority, status }),
    { retryable: status >= 500 || status === 429 },
  );
}

/** Reads byte by byte, since what follows the head belongs to the tunnel. */
function readHead(socket: Socket): Promise<ResponseHead> {
  const head = deferred<ResponseHead>();
  const parser = new ResponseParser({ head: head.resolve, data: ignore }, 'CONNECT');
  const read = (): void => {
    try {
      for (let byte; !parser.done && (byte = socket.read(1) as Buffer | null);) parser.feed(byte);
    } catch (error) {
      head.reject(error);
    }
  };
  const closed = (): void => head.reject(new Error('closed without an answer'));
  socket.on('readable', read).on('close', closed);
  return head.promise.finally(() => socket.off('readable', read).off('close', closed));
}

async function askSocksProxy(socket: Socket, proxy: Proxy, target: Address): Promise<void> {
  const { SocksClient } = await import('socks');
  const { host, port, kind, login } = proxy;
  try {
    await SocksClient.createConnection({
      command: 'connect',
      existing_socket: socket,
      destination: target,
      timeout: SOCKS_TIMEOUT_MS,
      proxy: {
        host,
        port,
        type: kind === 'socks4' ? 4 : 5,
        userId: login?.user,
        password: login?.password,
      },
    });
  } catch (error) {
    // The library's error holds the password, so it is not kept as the cause.
    const reason = messageOf(error);
    if (/authentication/i.test(reason)) throw proxyLoginError(proxy);
    const retryable = !reason.includes('NotAllowed');
    const key = retryable ? 'proxy.connectFailed' : 'proxy.connectForbidden';
    const message = msg(key, { origin: proxy.origin, target: authorityOf(target) });
    throw new SluiceError('proxy', message, { retryable });
  }
}
