import { Client, FTPError, type FTPResponse } from 'basic-ftp';
import { awaitPeer, trafficOf, type Peer } from '../../../base/net/await-peer.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { toNetworkError } from '../../../base/net/errors.ts';
import type { Services } from '../../core/services.ts';
import { lastName, parentPath } from '../paths.ts';
import { addressOf, unfitName } from '../remote/remote-errors.ts';
import type { ServerAccount } from '../remote/remote.ts';
import { toWire } from './ftp-encoding.ts';
import { explainLogin, explainReply, isCommandRefusal } from './ftp-replies.ts';
import { FtpSockets } from './ftp-sockets.ts';

/** Pure-FTPd turns these into `_` in every command, and so would act on another file. */
const REWRITTEN_BY_PURE_FTPD = /\p{Cc}| $/u;

/** One logged-in control connection. It does one thing at a time. */
export class FtpConnection implements Peer {
  readonly host: string;
  readonly client = new Client(0);
  readonly sockets: FtpSockets;
  /** As FEAT names them, in upper case. */
  features = new Set<string>();
  /** Where the greeting names one whose quirks matter. */
  software: 'vsftpd' | 'pure-ftpd' | undefined;

  readonly #account: ServerAccount;
  readonly #closing = new AbortController();
  #home = '';

  constructor(account: ServerAccount, services: Services) {
    this.host = account.address.host;
    this.#account = account;
    this.sockets = new FtpSockets(this.client, account.address, services, this.#closing.signal);
    this.client.ftp.encoding = 'latin1';
  }

  traffic(): number {
    const { socket, dataSocket } = this.client.ftp;
    return socket.bytesRead + trafficOf(dataSocket);
  }

  hangUp(): void {
    this.#closing.abort();
    this.client.close();
  }

  displayPathOf(path: string): string {
    return addressOf(this.#account, path);
  }

  async logIn(call: CallOptions): Promise<void> {
    try {
      await awaitPeer(this.#logIn(), this, call);
    } catch (error) {
      this.hangUp();
      call.signal.throwIfAborted();
      throw error instanceof FTPError
        ? explainLogin(error, this.#account)
        : toNetworkError(error, this.host);
    }
  }

  /** Always from the top, so that no name is taken for an option or loses a leading space. */
  wirePath(path: string): string {
    if (this.software === 'pure-ftpd' && REWRITTEN_BY_PURE_FTPD.test(path))
      throw unfitName(this.displayPathOf(path));
    if (path.startsWith('/')) return toWire(path);
    return path === '' ? this.#home || '/' : `${this.#home}/${toWire(path)}`;
  }

  /** The argument for reading a file. A server too old for FEAT may take only a bare name. */
  async readablePath(path: string, call: CallOptions): Promise<string> {
    const name = lastName(path);
    if (this.features.size > 0 || /^[\s~-]|^$/.test(name)) return this.wirePath(path);
    const folder = parentPath(path) || (path.startsWith('/') ? '/' : '');
    return (await this.enter(folder, call)).code < 300 ? toWire(name) : this.wirePath(path);
  }

  /** Changes the current folder. Returns the last reply. */
  async enter(folder: string, call: CallOptions): Promise<FTPResponse> {
    let reply = await this.ask(`CWD ${this.wirePath(folder)}`, folder, call);
    if (reply.code < 300 || this.features.size > 0 || folder === '') return reply;
    // RFC 1738, 3.2.2: one CWD for each name works whatever the server's path syntax is.
    const start = this.wirePath(folder.startsWith('/') ? '/' : '');
    for (const step of [start, ...folder.split('/').filter(Boolean).map(toWire)]) {
      reply = await this.ask(`CWD ${step}`, folder, call);
      if (reply.code >= 300) break;
    }
    return reply;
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
        ? this.explain(error, path)
        : toNetworkError(error, this.host);
    }
  }

  explain(reply: FTPResponse, path: string): Error {
    return explainReply(reply, this.#account, path);
  }

  /** Rejects unless the server agrees. */
  command(verb: string, path: string, call: CallOptions): Promise<FTPResponse> {
    return this.wait(this.client.send(`${verb} ${this.wirePath(path)}`), path, call);
  }

  /** Resolves with a refusal too. */
  ask(line: string, path: string, call: CallOptions): Promise<FTPResponse> {
    const reply = this.client.send(line).catch((error: unknown) => {
      if (error instanceof FTPError && isCommandRefusal(error)) return error;
      throw error;
    });
    return this.wait<FTPResponse>(reply, path, call);
  }

  /** Whether the server agrees. */
  async attempt(verb: string, path: string, call: CallOptions): Promise<boolean> {
    return (await this.ask(`${verb} ${this.wirePath(path)}`, path, call)).code < 400;
  }

  async #logIn(): Promise<void> {
    const { client } = this;
    const { address, secret } = this.#account;
    const greeting = (await this.sockets.openControl()).message.toLowerCase();
    this.software = (['vsftpd', 'pure-ftpd'] as const).find((name) => greeting.includes(name));
    const isAnonymous = /^(|anonymous|ftp)$/i.test(address.user);
    await client.login(
      toWire(address.user || 'anonymous'),
      toWire(secret ?? (isAnonymous ? 'sluice@' : '')),
    );
    const features = await client.features();
    this.features = new Set(Array.from(features.keys(), (name) => name.toUpperCase()));
    // A fact without a star is sent only on request (RFC 3659, 7.8).
    const facts = features.get('MLST') ?? '';
    if (/unix\.mode;/i.test(facts))
      await client.sendIgnoringError('OPTS MLST type;size;modify;unix.mode;');
    if (this.features.has('UTF8')) await client.sendIgnoringError('OPTS UTF8 ON');
    await client.send('TYPE I');
    if (address.scheme !== 'ftp') {
      // If the server refuses these, files would be sent in the clear.
      await client.send('PBSZ 0');
      await client.send('PROT P');
    }
    const { code, message } = await client.sendIgnoringError('PWD');
    const home = code < 400 ? /"((?:[^"]|"")*)"/.exec(message)?.[1] : undefined;
    this.#home = (home ?? '').replaceAll('""', '"').replace(/\/$/, '');
  }
}
