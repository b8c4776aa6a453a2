import { hasCode } from '../../../../shared/errors.ts';
import { deferred, delay, withChildSignal } from '../../../base/async/abort.ts';
import type { Services } from '../../core/services.ts';
import { Semaphores, type RequestKind } from '../../../base/async/semaphore.ts';
import type { ServerAccount } from '../remote/remote.ts';
import { IDLE_MS, type CallOptions } from '../../../base/net/call-options.ts';
import { FtpConnection } from './ftp-connection.ts';

export interface Lease {
  connection: FtpConnection;
  /** May be called twice. */
  release: () => void;
}

/** Lends connections, and opens no more than the server allows. */
export class FtpPool {
  readonly #account: ServerAccount;
  readonly #services: Services;
  readonly #limits = new Semaphores({ command: 3, download: 3, upload: 3 });
  readonly #idle = new Map<FtpConnection, NodeJS.Timeout>();
  /** Those that are lent or logging in. */
  readonly #busy = new Set<FtpConnection>();
  #returned = deferred();
  /** Learned from a refusal, and forgotten when the last connection has gone. */
  #serverLimit = Infinity;

  constructor(account: ServerAccount, services: Services) {
    this.#account = account;
    this.#services = services;
  }

  async lease(kind: RequestKind, call: CallOptions): Promise<Lease> {
    const leave = await this.#limits.enter(kind, call.signal);
    try {
      const connection = await this.#take(call);
      let isReleased = false;
      const release = (): void => {
        if (!isReleased) this.#giveBack(connection);
        isReleased = true;
        leave();
      };
      return { connection, release };
    } catch (error) {
      leave();
      throw error;
    }
  }

  async use<T>(call: CallOptions, work: (connection: FtpConnection) => Promise<T>): Promise<T> {
    const { connection, release } = await this.lease('command', call);
    return work(connection).finally(release);
  }

  close(): void {
    for (const connection of [...this.#busy, ...this.#idle.keys()]) connection.hangUp();
  }

  async #take(call: CallOptions): Promise<FtpConnection> {
    for (;;) {
      for (const [connection, timer] of this.#idle) {
        clearTimeout(timer);
        this.#idle.delete(connection);
        if (connection.client.closed) continue;
        this.#busy.add(connection);
        return connection;
      }
      if (this.#busy.size === 0) this.#serverLimit = Infinity;
      const isAtLimit = this.#busy.size >= this.#serverLimit;
      if (isAtLimit && (await this.#oneReturns(call))) continue;

      const connection = new FtpConnection(this.#account, this.#services);
      this.#busy.add(connection);
      try {
        await connection.logIn(call);
        this.#services.log.debug(
          `FTP login at ${connection.host}, features: ${[...connection.features].join(' ')}`,
        );
        return connection;
      } catch (error) {
        this.#giveBack(connection);
        const others = this.#busy.size + this.#idle.size;
        // Past the wait, the caller itself may hold the connection that it waits for.
        if (!hasCode(error, 'server-busy') || others === 0 || isAtLimit) throw error;
        this.#serverLimit = others;
      }
    }
  }

  #oneReturns({ signal, timeoutMs }: CallOptions): Promise<boolean> {
    return withChildSignal(signal, (waiting) =>
      Promise.race([
        this.#returned.promise.then(() => true),
        delay(timeoutMs, waiting).then(() => false),
      ]),
    );
  }

  #giveBack(connection: FtpConnection): void {
    this.#busy.delete(connection);
    if (!connection.client.closed)
      this.#idle.set(connection, setTimeout(() => connection.hangUp(), IDLE_MS).unref());
    this.#returned.resolve();
    this.#returned = deferred();
  }
}
