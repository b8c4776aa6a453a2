import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import type { SecureContext } from 'node:tls';
import { messageOf, SluiceError } from '../../../../shared/errors.ts';
import type { Proxy } from '../../../../shared/proxy-address.ts';
import { deferred, ignore, onAbort, unlessAborted } from '../../../base/async/abort.ts';
import type { ResponseHead } from '../../../base/net/http-message.ts';
import { addressOf } from '../../../base/net/url.ts';
import { toNetworkError } from '../../../base/net/errors.ts';
import { proxyHeaders, proxyLoginError } from './auth.ts';
import { ResponseParser } from '../transport/response-parser.ts';

/** Asked only by an HTTPS proxy. */
export interface CertificateSource {
  context(): Promise<SecureContext>;
}

export async function connectToProxy(
  proxy: Proxy,
  trust: CertificateSource,
  signal: AbortSignal,
): Promise<Socket> {
  const { host, port, kind } = proxy;
  const socket =
    kind === 'https'
      ? (await import('node:tls')).connect({
          host,
          port,
          servername: isIP(host) ? undefined : host,
          secureContext: await trust.context(),
          rejectUnauthorized: true,
        })
      : connect({ host, port });
  // Whoever uses the socket next listens for its errors.
  socket.setNoDelay().on('error', ignore);
  await orDestroy(
    socket,
    proxy,
    signal,
    once(socket, kind === 'https' ? 'secureConnect' : 'connect'),
  );
  return socket;
}

/** A socket to the link's host and port, through the proxy, which also looks the name up. */
export async function openTunnel(
  proxy: Proxy,
  url: URL,
  trust: CertificateSource,
  signal: AbortSignal,
): Promise<Socket> {
  const socket = await connectToProxy(proxy, trust, signal);
  const ask = proxy.kind.startsWith('socks') ? askSocksProxy : askHttpProxy;
  await orDestroy(socket, proxy, signal, ask(socket, proxy, url));
  return socket;
}

async function orDestroy(
  socket: Socket,
  proxy: Proxy,
  signal: AbortSignal,
  step: Promise<unknown>,
): Promise<void> {
  const stopListening = onAbort(signal, () => socket.destroy());
  try {
    await unlessAborted(step, signal);
  } catch (cause) {
    socket.destroy();
    signal.throwIfAborted();
    if (cause instanceof SluiceError && cause.code === 'proxy') throw cause;
    const { message, retryable } = toNetworkError(cause, proxy.origin);
    throw new SluiceError('proxy', `The proxy cannot be used. ${message}`, { retryable, cause });
  } finally {
    stopListening();
  }
}

async function askHttpProxy(socket: Socket, proxy: Proxy, url: URL): Promise<void> {
  const authority = `${url.hostname}:${addressOf(url).port}`;
  const headers = [['Host', authority], ...proxyHeaders(proxy)].map((pair) => pair.join(': '));
  socket.write([`CONNECT ${authority} HTTP/1.1`, ...headers, '', ''].join('\r\n'));
  const answer = await readHead(socket);
  const { status } = answer;
  if (status < 300) return;
  // Some proxies answer a wrong password with 401.
  if (status === 407 || status === 401) throw proxyLoginError(proxy, answer);
  throw new SluiceError(
    'proxy',
    `The proxy ${proxy.origin} did not connect to ${authority} (HTTP ${status}).`,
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

async function askSocksProxy(socket: Socket, proxy: Proxy, url: URL): Promise<void> {
  const { SocksClient } = await import('socks');
  const { host, port, kind, login } = proxy;
  try {
    await SocksClient.createConnection({
      command: 'connect',
      existing_socket: socket,
      destination: addressOf(url),
      proxy: {
        host,
        port,
        type: kind === 'socks4' ? 4 : 5,
        userId: login?.user,
        password: login?.password,
      },
    });
  } catch (error) {
    // The library's error holds the password, so only its message is kept.
    const reason = messageOf(error);
    if (/authentication/i.test(reason)) throw proxyLoginError(proxy);
    throw new SluiceError(
      'proxy',
      `The proxy ${proxy.origin} did not connect to ${url.host} (${reason}).`,
      { retryable: !reason.includes('NotAllowed') },
    );
  }
}
