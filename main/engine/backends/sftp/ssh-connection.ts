import { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import ssh2, { type Client } from 'ssh2';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { deferred, ignore, onAbort, unlessAborted } from '../../../base/async/abort.ts';
import { spawn } from '../../../base/child-process.ts';
import { systemCodeOf, toNetworkError } from '../../../base/net/errors.ts';
import type { Services } from '../../core/services.ts';
import { connectTcp } from '../../http/proxy/connect-tcp.ts';
import { loginRefused, quoted } from '../remote/remote-errors.ts';
import type { ServerAccount } from '../remote/remote.ts';
import { algorithmsFor, hostKeyError } from './host-keys.ts';
import { hostLabel, knownKeysOf } from './known-hosts.ts';
import { authHandlerFor } from './ssh-logins.ts';
import { routeTo, type Hop } from './ssh-route.ts';
import { batchWrites, prepareKeys } from './ssh-tuning.ts';

export type SshError = Error & { level?: string };

export function connectionClosed(host: string): SluiceError {
  return new SluiceError('network', msg('ssh.closed', { host }), { retryable: true });
}

export function explainSshError(error: SshError, host: string): SluiceError {
  if (error instanceof SluiceError || systemCodeOf(error)) return toNetworkError(error, host);
  if (error.level === 'handshake')
    return new SluiceError('bad-response', msg('ssh.handshakeFailed', { host }), { cause: error });
  return new SluiceError('network', msg('ssh.failed', { host }), { retryable: true, cause: error });
}

/** The way to one SSH server: the proxy or ProxyCommand, any jump hosts, and the login. */
export class SshConnection {
  readonly #account: ServerAccount;
  readonly #services: Services;
  readonly #closing = new AbortController();
  /** What carries all hops: a TCP socket, or the output of a ProxyCommand. */
  #socket: Socket | undefined;

  constructor(account: ServerAccount, services: Services) {
    this.#account = account;
    this.#services = services;
  }

  /** Aborts when the connection ends, with a `SluiceError` that says why. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  traffic(): number {
    return this.#socket?.bytesRead ?? 0;
  }

  close(reason: SluiceError): void {
    this.#closing.abort(reason);
  }

  batchWrites(): void {
    if (this.#socket?.writable) batchWrites(this.#socket);
  }

  /** `onHostKey` sees the server's key once it is verified, and may `close` before any login. */
  async open(onHostKey: (key: Buffer) => void = ignore): Promise<Client> {
    const [first, ...others] = await routeTo(this.#account.address);
    const logIn = (hop: Hop, stream: Duplex): Promise<Client> =>
      hop === (others.at(-1) ?? first)
        ? this.#logIn(hop, stream, this.#account, onHostKey)
        : this.#logIn(hop, stream, { login: { method: 'password' }, secret: undefined }, ignore);
    let client = await logIn(first, await this.#dial(first));
    for (const hop of others) client = await logIn(hop, await this.#forward(client, hop));
    // What arrives may open the window for much that waits.
    this.#socket?.prependListener('data', () => this.batchWrites());
    return client;
  }

  async #dial({ hostname: host, port, proxyCommand }: Hop): Promise<Duplex> {
    this.closed.throwIfAborted();
    if (proxyCommand !== undefined) return this.#runProxyCommand(proxyCommand);
    const socket = await connectTcp(this.#services, { host, port }, this.closed);
    onAbort(this.closed, () => socket.destroy());
    return (this.#socket = socket.setNoDelay().setKeepAlive(true));
  }

  #runProxyCommand(command: string): Duplex {
    // The command's arguments may hold a password.
    this.#services.log.debug('Connecting through the ProxyCommand of the SSH configuration.');
    const child = spawn(process.platform === 'win32' ? command : `exec ${command}`, [], {
      shell: true,
    });
    let complaint = '';
    child.stderr.on(
      'data',
      (chunk: Buffer) => (complaint = (complaint + chunk.toString()).slice(-1000)),
    );
    const stream = new Duplex({
      read: () => void child.stdout.resume(),
      write: (chunk: Buffer, _, done) => void child.stdin.write(chunk, () => done()),
    });
    child.stdout.on('data', (chunk) => stream.push(chunk) || child.stdout.pause());
    child.stdin.on('error', ignore);
    // The stream never ends by itself, so that the command's own words explain the loss.
    const fail = (): void => {
      const details = { host: this.#account.address.host, words: quoted(complaint) || '-' };
      this.close(
        new SluiceError('proxy', msg('ssh.proxyCommandEnded', details), { retryable: true }),
      );
    };
    child.on('error', fail).on('close', fail);
    onAbort(this.closed, () => {
      for (const each of [stream, child.stdin, child.stdout, child.stderr]) each.destroy();
      child.kill();
    });
    if (child.stdout instanceof Socket) this.#socket = child.stdout;
    return stream;
  }

  #forward(jumpHost: Client, { hostname, port, name }: Hop): Promise<Duplex> {
    const channel = deferred<Duplex>();
    jumpHost.forwardOut('127.0.0.1', 0, hostname, port, (cause, stream) => {
      if (!cause) return channel.resolve(stream);
      const message = msg('ssh.jumpFailed', { host: name });
      channel.reject(new SluiceError('proxy', message, { retryable: true, cause }));
    });
    return unlessAborted(channel.promise, this.closed);
  }

  async #logIn(
    hop: Hop,
    stream: Duplex,
    credentials: Pick<ServerAccount, 'login' | 'secret'>,
    onHostKey: (key: Buffer) => void,
  ): Promise<Client> {
    const { name, user } = hop;
    const label = hop.hostKeyAlias ?? hostLabel(hop.hostname, hop.port);
    const known = await knownKeysOf(label, this.#services.home, hop.knownHostsFiles);
    const authHandler = await authHandlerFor(credentials, hop);
    this.closed.throwIfAborted();
    if (stream.destroyed) throw connectionClosed(name);
    this.#services.log.debug(`SSH login as ${user} at ${hop.hostname}:${hop.port}`);
    const ready = deferred();
    const client = new ssh2.Client();
    client.on('error', (error) => {
      // Without an agent, the next way to log in is tried.
      if (error.level === 'agent') return;
      this.close(
        error.level === 'client-authentication'
          ? loginRefused({ address: { host: name, user } }, msg('ssh.checkLogin'))
          : explainSshError(error, name),
      );
    });
    // Keys are renewed now and then.
    client.on('handshake', () => setImmediate(prepareKeys, client));
    client.on('close', () => this.close(connectionClosed(name)));
    client.on('ready', ready.resolve);
    client.connect({
      sock: stream,
      username: user,
      authHandler,
      readyTimeout: 0,
      algorithms: { serverHostKey: algorithmsFor(known) },
      hostVerifier: (key: Buffer) => {
        const error = hostKeyError(
          { key, label, host: name, destination: this.#account.address.host },
          known,
        );
        if (error) this.close(error);
        else onHostKey(key);
        return !this.closed.aborted;
      },
    });
    await unlessAborted(ready.promise, this.closed);
    return client;
  }
}
