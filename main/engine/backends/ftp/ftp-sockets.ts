import { connect, isIP, type Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { connect as connectTls, type ConnectionOptions } from 'node:tls';
import { FTPError, type Client, type FTPResponse } from 'basic-ftp';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { splitHost, type ServerAddress } from '../../../../shared/server-address.ts';
import { connectToHost } from '../../../base/net/connect.ts';
import { systemCodeOf } from '../../../base/net/errors.ts';
import type { Services } from '../../core/services.ts';
import { createTrustStore } from '../../http/ca-certificates.ts';
import { connectTcp } from '../../http/proxy/connect-tcp.ts';
import { ignore } from '../../../base/async/abort.ts';

/**
 * A proxy answers a half-close by closing both directions, and the server then fails the upload.
 * TLS has its own end of data, so the tunnel stays open until the server has replied.
 */
function withoutHalfClose(socket: Socket): Duplex {
  const carrier = new Duplex({
    // TLS takes this over, and then answers the server's end of data with its own.
    allowHalfOpen: false,
    read: () => void socket.resume(),
    write: (chunk: Buffer, _, done) => void socket.write(chunk, done),
    destroy: (error, done) => (socket.destroy(), done(error)),
  });
  socket.on('data', (chunk) => carrier.push(chunk) || socket.pause());
  socket.on('end', () => carrier.push(null)).on('error', (error) => carrier.destroy(error));
  return carrier;
}

/** Opens a client's control and data connections. The library's own would bypass the proxy. */
export class FtpSockets {
  /** Resolves once the latest data connection can be ended without cutting off its handshake. */
  dataReady = (): Promise<unknown> => Promise.resolve();

  readonly #client: Client;
  readonly #address: ServerAddress;
  readonly #server: { host: string; port: number };
  readonly #services: Services;
  readonly #signal: AbortSignal;
  /** Without a proxy, the one of the host's addresses that the control connection reached. */
  #directIp: string | undefined;
  #hasEpsv = true;

  constructor(client: Client, address: ServerAddress, services: Services, signal: AbortSignal) {
    const { hostname: host, port } = splitHost(address.host, address.scheme === 'ftps' ? 990 : 21);
    this.#client = client;
    this.#address = address;
    this.#server = { host, port };
    this.#services = services;
    this.#signal = signal;
    client.prepareTransfer = () => this.#openData();
  }

  /** Returns the server's greeting. */
  async openControl(): Promise<FTPResponse> {
    const { scheme } = this.#address;
    if (scheme === 'ftp') return this.#greeting(await this.#dialControl());
    const { host } = this.#server;
    const secureContext = await this.#services.shared(createTrustStore).context();
    const tls = {
      secureContext,
      rejectUnauthorized: true,
      host,
      servername: isIP(host) ? undefined : host,
    };
    if (scheme === 'ftps') {
      try {
        return await this.#greeting(connectTls({ ...tls, socket: await this.#dialControl() }), tls);
      } catch (error) {
        // People write ftps:// for both kinds. A server that greets in the clear wants AUTH TLS.
        if (!/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|^EPROTO/.test(systemCodeOf(error)))
          throw error;
      }
    }
    const greeting = await this.#greeting(await this.#dialControl());
    await this.#client.useTLS(tls).catch((error: unknown) => {
      if (!(error instanceof FTPError)) throw error;
      throw new SluiceError('tls', msg('ftp.noTls', { host: this.#address.host }));
    });
    return greeting;
  }

  async #dialControl(): Promise<Socket> {
    const socket = await connectTcp(this.#services, this.#server, this.#signal);
    // A tunnel's socket ends at the proxy's port.
    this.#directIp = socket.remotePort === this.#server.port ? socket.remoteAddress : undefined;
    return socket;
  }

  #greeting(socket: Socket, tls: ConnectionOptions = {}): Promise<FTPResponse> {
    const { ftp } = this.#client;
    ftp.socket = socket.resume();
    ftp.tlsOptions = tls;
    // 120 asks to wait for the real greeting.
    return ftp.handle(undefined, (reply, task) => {
      if (reply instanceof Error) task.reject(reply);
      else if (reply.code >= 200) task.resolve(reply);
    }) as Promise<FTPResponse>;
  }

  async #openData(): Promise<FTPResponse> {
    let failure: unknown;
    if (this.#hasEpsv) {
      try {
        return await this.#passive('EPSV');
      } catch (error) {
        // Old servers lack it, and old firewalls do not open the port for it.
        if (this.#client.closed) throw error;
        this.#hasEpsv = false;
        failure = error;
      }
    }
    return this.#passive('PASV').catch((error: unknown) => {
      if (!(error instanceof FTPError) || error.code < 500) throw error;
      if (failure instanceof Error && !(failure instanceof FTPError)) throw failure;
      throw new SluiceError('unsupported', msg('ftp.noPassive', { host: this.#address.host }));
    });
  }

  /** The host in a PASV reply is ignored: behind NAT it is wrong, and it could point anywhere. */
  async #passive(verb: 'EPSV' | 'PASV'): Promise<FTPResponse> {
    const { ftp } = this.#client;
    const reply = await ftp.request(verb);
    const [, high, low] = /(?:\d+, ?){4}(\d+), ?(\d+)/.exec(reply.message) ?? [];
    const port =
      verb === 'PASV'
        ? Number(high) * 256 + Number(low)
        : Number(/\((\D)\1\1(\d+)\1/.exec(reply.message)?.[2]);
    if (!(port > 0 && port < 65_536))
      throw new SluiceError('bad-response', msg('ftp.noPassive', { host: this.#address.host }));
    const socket = await (this.#directIp === undefined
      ? connectTcp(this.#services, { host: this.#server.host, port }, this.#signal)
      : connectToHost(this.#directIp, (host) => connect({ host, port }), this.#signal));
    this.#useForData(ftp.hasTLS ? this.#secured(socket) : socket);
    return reply;
  }

  /**
   * ProFTPD resets the data connection before it sends a refusal. The library would then close the
   * control connection and lose the reply, so its handlers wait until the transfer has begun.
   */
  #useForData(socket: Socket): void {
    this.#client.ftp.dataSocket = socket.on('error', ignore);
    const handlers = (['error', 'close'] as const).map((event) => {
      const handler = socket.listeners(event).at(-1) as () => void;
      socket.off(event, handler);
      return { event, handler };
    });
    const restore = (): void =>
      handlers.splice(0).forEach(({ event, handler }) => socket.once(event, handler));
    socket.once('pipe', restore).once('resume', restore);
  }

  /** Many servers insist that a data connection resumes the control connection's TLS session. */
  #secured(socket: Socket): Socket {
    const { ftp } = this.#client;
    const session =
      ftp.tlsSessionStore ?? ('getSession' in ftp.socket ? ftp.socket.getSession() : undefined);
    const carrier = this.#directIp === undefined ? withoutHalfClose(socket) : socket;
    const secured = connectTls({ ...ftp.tlsOptions, socket: carrier, session });
    const connected = new Promise((resolve) => secured.once('secureConnect', resolve));
    // Node sends no close_notify while the handshake's last write is pending, as it often is on
    // Windows. The server then fails an empty upload. An empty write waits for the earlier ones.
    this.dataReady = () => connected.then(() => new Promise((done) => secured.write('', done)));
    return secured.on('session', (next: Buffer) => (ftp.tlsSessionStore = next));
  }
}
