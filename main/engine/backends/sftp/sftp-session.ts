import { connect, type Socket } from 'node:net';
import ssh2, { type SFTPWrapper } from 'ssh2';
import { messageOf, SluiceError } from '../../../../shared/errors.ts';
import { splitHost } from '../../../../shared/server-address.ts';
import { deferred, ignore } from '../../../base/async/abort.ts';
import { toNetworkError } from '../../../base/net/errors.ts';
import type { ServerAccount } from '../remote/remote.ts';
import { IDLE_MS, type CallOptions } from '../../../base/net/call-options.ts';
import { addressOf, denied, loginRefused, notFound, refused } from '../remote/remote-errors.ts';
import { awaitPeer, type Peer } from '../../../base/net/await-peer.ts';
import { algorithmsFor, objectionTo } from './host-keys.ts';
import { hostLabel, knownKeysOf } from './known-hosts.ts';
import { loginsOf } from './ssh-logins.ts';
import { batchWrites, prepareKeys } from './ssh-tuning.ts';

const STATUS = { endOfFile: 1, noSuchFile: 2, permissionDenied: 3, unsupported: 8 };

/** With what the library learns of the server and does not declare. */
export interface Sftp extends SFTPWrapper {
  _isOpenSSH: boolean;
  _extensions: Record<string, string | undefined>;
  _maxReadLen: number;
  _maxWriteLen: number;
}

export type Request<T> = (sftp: Sftp, done: (error?: Error | null, value?: T) => void) => void;

/** `~` at the start is the user's home, where a relative path begins. */
export function wirePath(path: string): string {
  return /^~(\/|$)/.test(path) ? `.${path.slice(1)}` : `/${path}`;
}

/** One SSH connection. Any number of requests may be under way on it. */
export class SftpSession implements Peer {
  readonly host: string;
  /** Why it has ended. */
  ending: SluiceError | undefined;
  isReady = false;
  /** Set once it is ready. */
  sftp!: Sftp;
  readonly ready: Promise<void>;

  readonly #account: ServerAccount;
  readonly #opened = deferred();
  readonly #waiting = new Set<(error: SluiceError) => void>();
  readonly #idleTimer = setTimeout(() => this.#closeIfIdle(), IDLE_MS).unref();
  #socket: Socket | undefined;
  #openFiles = 0;

  constructor(account: ServerAccount, home: string) {
    this.host = account.address.host;
    this.#account = account;
    this.ready = this.#opened.promise;
    this.ready.catch(ignore);
    this.#waiting.add(this.#opened.reject);
    this.#open(home).catch((error: unknown) => this.hangUp(toNetworkError(error, this.host)));
  }

  traffic(): number {
    return this.#socket?.bytesRead ?? 0;
  }

  hangUp(error: SluiceError): void {
    this.ending ??= error;
    clearTimeout(this.#idleTimer);
    this.#socket?.destroy();
    for (const reject of this.#waiting) reject(this.ending);
    this.#waiting.clear();
  }

  close(): void {
    const message = `The connection to ${this.host} was closed.`;
    this.hangUp(new SluiceError('network', message, { retryable: true }));
  }

  /** Starts a request, for a caller that has several under way and waits for them itself. */
  send<T = void>(path: string, request: Request<T>): Promise<T> {
    const answer = new Promise<T>((resolve, reject) => {
      if (this.ending) throw this.ending;
      this.#waiting.add(reject);
      if (this.#socket) batchWrites(this.#socket);
      request(this.sftp, (error, value) => {
        this.#waiting.delete(reject);
        if (!this.ending) this.#idleTimer.refresh();
        if (error && codeOf(error) !== STATUS.endOfFile) reject(this.#explain(error, path));
        else resolve(value as T);
      });
    });
    answer.catch(ignore);
    return answer;
  }

  ask<T = void>(path: string, call: CallOptions, request: Request<T>): Promise<T> {
    return awaitPeer(this.send(path, request), this, call);
  }

  /** Opens a file or a folder. Each handle must go to `closeHandle`. */
  async openHandle(path: string, call: CallOptions, request: Request<Buffer>): Promise<Buffer> {
    const opening = this.send(path, request).then((handle) => (this.#openFiles++, handle));
    try {
      return await awaitPeer(opening, this, call);
    } catch (error) {
      opening.then((handle) => this.closeHandle(path, handle), ignore).catch(ignore);
      throw error;
    }
  }

  closeHandle(path: string, handle: Buffer): Promise<void> {
    this.#openFiles--;
    return this.send(path, (sftp, done) => sftp.close(handle, done));
  }

  async #open(home: string): Promise<void> {
    const { hostname, port } = splitHost(this.host, 22);
    const known = await knownKeysOf(hostLabel(hostname, port), home);
    const logins = await loginsOf(this.#account);
    if (this.ending) return;
    const client = new ssh2.Client();
    client.on('error', (error) => {
      // Without an agent, the next way to log in is tried.
      if (error.level !== 'agent') this.hangUp(this.#explainLoss(error));
    });
    // Keys are renewed now and then.
    client.on('handshake', () => setImmediate(prepareKeys, client));
    client.on('close', () => this.close());
    client.on('ready', () =>
      client.sftp((error, sftp) => {
        if (error)
          return this.hangUp(new SluiceError('unsupported', `${this.host} offers no SFTP.`));
        this.sftp = sftp as Sftp;
        sftp.on('error', (fault: Error) => this.hangUp(this.#explainLoss(fault)));
        sftp.on('end', () => this.close());
        this.#waiting.delete(this.#opened.reject);
        this.isReady = true;
        this.#opened.resolve();
      }),
    );
    const socket = (this.#socket = connect({
      host: hostname,
      port,
      noDelay: true,
      keepAlive: true,
    }));
    // What arrives may open the window for much that waits.
    client.on('ready', () => socket.prependListener('data', () => batchWrites(socket)));
    client.connect({
      sock: socket,
      username: logins[0]?.username,
      authHandler: logins,
      readyTimeout: 0,
      algorithms: { serverHostKey: algorithmsFor(known) },
      hostVerifier: (key: Buffer) => {
        const objection = objectionTo(key, known, this.host);
        if (objection) this.hangUp(objection);
        return !objection;
      },
    });
  }

  #closeIfIdle(): void {
    if (this.#waiting.size + this.#openFiles === 0) this.close();
    else this.#idleTimer.refresh();
  }

  #explainLoss(error: Error & { level?: string }): SluiceError {
    if (error.level === 'client-authentication')
      return loginRefused(this.#account, 'Check the user name, and the password or key.');
    if (error.level !== 'handshake') return toNetworkError(error, this.host);
    return new SluiceError(
      'bad-response',
      `No SSH connection to ${this.host}: ${messageOf(error)}.`,
    );
  }

  #explain(error: Error, path: string): SluiceError {
    const place = addressOf(this.#account, path);
    switch (codeOf(error)) {
      case undefined:
        return toNetworkError(error, this.host);
      case STATUS.noSuchFile:
        return notFound(place);
      case STATUS.permissionDenied:
        return denied(place);
      case STATUS.unsupported:
        return new SluiceError('unsupported', `The server cannot do this with ${place}.`);
      default:
        return refused(place, error.message);
    }
  }
}

function codeOf(error: Error): number | undefined {
  return 'code' in error && typeof error.code === 'number' ? error.code : undefined;
}
