import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { Client, FTPError, type FTPResponse } from 'basic-ftp';
import { SluiceError } from '../../../../shared/errors.ts';
import { splitHost } from '../../../../shared/server-address.ts';
import { nameFromBytes, rawPath } from '../../../base/fs/raw-names.ts';
import { systemCodeOf, toNetworkError } from '../../../base/net/errors.ts';
import type { ServerAccount } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import {
  addressOf,
  denied,
  loginRefused,
  notFound,
  quoted,
  refused,
  serverFull,
} from '../remote/remote-errors.ts';
import { awaitPeer, trafficOf, type Peer } from '../../../base/net/await-peer.ts';

// The connection speaks Latin-1, one character for each byte, so names in any encoding survive.
const toWire = (text: string): string => Buffer.from(rawPath(text)).toString('latin1');

export function fromWire(text: string): string {
  return /[\x80-\xff]/.test(text) ? nameFromBytes(Buffer.from(text, 'latin1')) : text;
}

/** One logged-in control connection. It does one thing at a time. */
export class FtpConnection implements Peer {
  readonly host: string;
  readonly client = new Client(0, { allowSeparateTransferHost: false });
  /** As FEAT names them, in upper case. */
  features = new Set<string>();
  isVsftpd = false;

  readonly #account: ServerAccount;
  #home = '';

  constructor(account: ServerAccount) {
    this.host = account.address.host;
    this.#account = account;
    this.client.ftp.encoding = 'latin1';
  }

  traffic(): number {
    const { socket, dataSocket } = this.client.ftp;
    return socket.bytesRead + trafficOf(dataSocket);
  }

  hangUp(): void {
    this.client.close();
  }

  async logIn(tls: ConnectionOptions, call: CallOptions): Promise<void> {
    try {
      await awaitPeer(this.#logIn(tls), this, call);
    } catch (error) {
      this.hangUp();
      call.signal.throwIfAborted();
      throw error instanceof FTPError
        ? this.#explainLogin(error)
        : toNetworkError(error, this.host);
    }
  }

  /** Always from the top, so that no name is taken for an option or loses a leading space. */
  wirePath(path: string): string {
    if (path.startsWith('/')) return toWire(path);
    return path === '' ? this.#home || '/' : `${this.#home}/${toWire(path)}`;
  }

  /** Waits for the server, and puts a failure in terms of `path`. */
  async wait<T>(work: Promise<T>, path: string, call: CallOptions): Promise<T> {
    try {
      return await awaitPeer(work, this, call);
    } catch (error) {
      // After anything but a plain refusal, replies may be out of step with commands.
      if (!(error instanceof FTPError) || error.code < 450) this.hangUp();
      call.signal.throwIfAborted();
      throw error instanceof FTPError
        ? this.#explain(error, path)
        : toNetworkError(error, this.host);
    }
  }

  command(verb: string, path: string, call: CallOptions): Promise<FTPResponse> {
    return this.wait(this.client.send(`${verb} ${this.wirePath(path)}`), path, call);
  }

  /** The reply, or undefined if the server says no for good. */
  attempt(verb: string, path: string, call: CallOptions): Promise<string | undefined> {
    const reply = this.client.send(`${verb} ${this.wirePath(path)}`).then(
      ({ message }) => message,
      (error: unknown) => {
        if (error instanceof FTPError && error.code >= 500 && error.code !== 530) return undefined;
        throw error;
      },
    );
    return this.wait(reply, path, call);
  }

  async #logIn(tls: ConnectionOptions): Promise<void> {
    const { client } = this;
    const { address, secret } = this.#account;
    this.isVsftpd = /vsftpd/i.test((await this.#connect(tls)).message);
    await client.login(
      toWire(address.user || 'anonymous'),
      toWire(secret ?? (address.user ? '' : 'sluice@')),
    );
    this.features = new Set(
      Array.from((await client.features()).keys(), (name) => name.toUpperCase()),
    );
    if (this.features.has('UTF8')) await client.sendIgnoringError('OPTS UTF8 ON');
    await client.send('TYPE I');
    if (address.scheme !== 'ftp') {
      // If the server refuses these, files would travel in the clear.
      await client.send('PBSZ 0');
      await client.send('PROT P');
    }
    const { message } = await client.send('PWD');
    this.#home = (/"((?:[^"]|"")*)"/.exec(message)?.[1] ?? '')
      .replaceAll('""', '"')
      .replace(/\/$/, '');
  }

  async #connect(tls: ConnectionOptions): Promise<FTPResponse> {
    const { scheme } = this.#account.address;
    const { hostname, port } = splitHost(this.host, scheme === 'ftps' ? 990 : 21);
    const options = { ...tls, host: hostname, servername: isIP(hostname) ? undefined : hostname };
    if (scheme === 'ftps') {
      try {
        return await this.client.connectImplicitTLS(hostname, port, options);
      } catch (error) {
        // People write ftps:// for both kinds. A server that greets in the clear wants AUTH TLS.
        if (!/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|^EPROTO/.test(systemCodeOf(error)))
          throw error;
      }
    }
    const greeting = await this.client.connect(hostname, port);
    if (scheme === 'ftp') return greeting;
    await this.client.useTLS(options).catch((error: unknown) => {
      if (!(error instanceof FTPError)) throw error;
      throw new SluiceError('tls', `${this.host} offers no TLS, so no login was sent.`);
    });
    return greeting;
  }

  #explainLogin({ code, message }: FTPError): SluiceError {
    const words = quoted(fromWire(message));
    if (code < 500 || /too many|maximum|limit/i.test(words))
      return new SluiceError('server-busy', `${this.host} is busy: ${words}.`, { retryable: true });
    return loginRefused(this.#account, `It said: ${words}.`);
  }

  #explain({ code, message }: FTPError, path: string): SluiceError {
    const place = addressOf(this.#account, path);
    const words = fromWire(message);
    if ([421, 425, 426].includes(code))
      return new SluiceError('network', `${this.host} broke off: ${quoted(words)}.`, {
        retryable: true,
      });
    if (code === 452 || code === 552 || /no space left|quota exceeded/i.test(words))
      return serverFull(place);
    // 550 stands for both, so only the words can tell.
    if (/no such file|not found|not exist/i.test(words)) return notFound(place);
    // vsftpd gives no reason.
    if (/failed to open file/i.test(words))
      return new SluiceError('not-found', `${place} does not exist, or may not be read.`);
    if (/denied|not permitted|privileges/i.test(words)) return denied(place);
    return refused(place, words, code < 500);
  }
}
