import type { SFTPWrapper } from 'ssh2';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { deferred, ignore, onAbort } from '../../../base/async/abort.ts';
import { awaitPeer, type Peer } from '../../../base/net/await-peer.ts';
import { IDLE_MS, type CallOptions } from '../../../base/net/call-options.ts';
import type { Services } from '../../core/services.ts';
import { addressOf, denied, notFound, refused, unsupported } from '../remote/remote-errors.ts';
import type { ServerAccount } from '../remote/remote.ts';
import {
  connectionClosed,
  explainSshError,
  SshConnection,
  type SshError,
} from './ssh-connection.ts';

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
  /** The server's name for its software. Set once it is ready. */
  software = '';
  readonly ready: Promise<void>;

  readonly #account: ServerAccount;
  readonly #opened = deferred();
  readonly #waiting = new Set<(error: SluiceError) => void>();
  readonly #idleTimer = setTimeout(() => this.#closeIfIdle(), IDLE_MS).unref();
  readonly #connection: SshConnection;
  #openFiles = 0;

  constructor(account: ServerAccount, services: Services) {
    this.host = account.address.host;
    this.#account = account;
    this.ready = this.#opened.promise;
    this.ready.catch(ignore);
    this.#waiting.add(this.#opened.reject);
    this.#connection = new SshConnection(account, services);
    onAbort(this.#connection.closed, (reason) => this.#end(explainSshError(reason, this.host)));
    this.#open().catch((error: unknown) =>
      this.hangUp(explainSshError(error as SshError, this.host)),
    );
  }

  traffic(): number {
    return this.#connection.traffic();
  }

  hangUp(error: SluiceError): void {
    this.#connection.close(error);
  }

  close(): void {
    this.hangUp(connectionClosed(this.host));
  }

  displayPathOf(path: string): string {
    return addressOf(this.#account, path);
  }

  /** Whether the server offers one of OpenSSH's extensions. */
  offers(extension: 'posix-rename' | 'fsync' | 'statvfs'): boolean {
    return (
      this.sftp._extensions[`${extension}@openssh.com`] === (extension === 'statvfs' ? '2' : '1')
    );
  }

  /** Starts a request, for a caller that has several under way and waits for them itself. */
  send<T = void>(path: string, request: Request<T>): Promise<T> {
    const answer = new Promise<T>((resolve, reject) => {
      if (this.ending) throw this.ending;
      this.#waiting.add(reject);
      this.#connection.batchWrites();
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

  async #open(): Promise<void> {
    const client = await this.#connection.open();
    this.software = (client as { _remoteVer?: string })._remoteVer ?? '';
    client.sftp((error, sftp) => {
      if (error)
        return this.hangUp(new SluiceError('unsupported', msg('ssh.noSftp', { host: this.host })));
      this.sftp = sftp as Sftp;
      sftp.on('error', (fault: Error) => this.hangUp(explainSshError(fault, this.host)));
      sftp.on('end', () => this.close());
      this.#waiting.delete(this.#opened.reject);
      this.isReady = true;
      this.#opened.resolve();
    });
  }

  #end(reason: SluiceError): void {
    this.ending = reason;
    clearTimeout(this.#idleTimer);
    for (const reject of this.#waiting) reject(reason);
    this.#waiting.clear();
  }

  #closeIfIdle(): void {
    if (this.#waiting.size + this.#openFiles === 0) this.close();
    else this.#idleTimer.refresh();
  }

  #explain(error: Error, path: string): SluiceError {
    const displayPath = this.displayPathOf(path);
    switch (codeOf(error)) {
      case undefined:
        return explainSshError(error, this.host);
      case STATUS.noSuchFile:
        return notFound(displayPath);
      case STATUS.permissionDenied:
        return denied(displayPath);
      case STATUS.unsupported:
        return unsupported(displayPath);
      default:
        return refused(displayPath, error.message);
    }
  }
}

function codeOf(error: Error): number | undefined {
  return 'code' in error && typeof error.code === 'number' ? error.code : undefined;
}
