import { hasCode } from '../../../../shared/errors.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import type { Services } from '../../core/services.ts';
import { childPath } from '../paths.ts';
import type { Capabilities, Entry, StagedFile, StageRequest } from '../location.ts';
import { unstoppable, type ServerAccount, type ReadRange, type Remote } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { addressOf, fileInTheWay } from '../remote/remote-errors.ts';
import type { FtpConnection } from './ftp-connection.ts';
import { listOn, statOn, timeOf } from './ftp-lookups.ts';
import { FtpPool } from './ftp-pool.ts';
import { download, upload } from './ftp-transfers.ts';

async function rename(
  connection: FtpConnection,
  from: string,
  to: string,
  call: CallOptions,
): Promise<true> {
  await connection.command('RNFR', from, call);
  await connection.command('RNTO', to, call);
  return true;
}

class FtpRemote implements Remote {
  readonly capabilities: Capabilities = {
    ranges: true,
    atomicRename: true,
    // Times are set where the server can, but that is not known before connecting.
    setsTimes: false,
    timePrecisionMs: 1000,
    links: false,
    parallelFiles: 3,
  };
  /** A line break would start another command. */
  readonly unfitPath = /[\r\n\0]/;

  readonly #account: ServerAccount;
  readonly #pool: FtpPool;

  constructor(account: ServerAccount, services: Services) {
    this.#account = account;
    this.#pool = new FtpPool(account, services);
  }

  stat(path: string, call: CallOptions, followLink?: boolean): Promise<Entry | null> {
    return this.#pool.use(call, (connection) =>
      statOn(connection, path, this.#placeOf(path), call, followLink),
    );
  }

  async list(folder: string, call: CallOptions): Promise<Entry[]> {
    const { entries, hasTimes } = await this.#pool.use(call, (connection) =>
      listOn(connection, folder, this.#placeOf(folder), call),
    );
    const untimed = hasTimes
      ? []
      : entries.filter(({ kind, name }) => kind === 'file' && !this.unfitPath.test(name));
    await forEachLimited(untimed, this.capabilities.parallelFiles, async (file) => {
      file.mtimeMs = await this.#pool.use(call, (connection) =>
        timeOf(connection, childPath(folder, file.name), call),
      );
    });
    return entries;
  }

  read(path: string, { offset }: ReadRange, call: CallOptions): AsyncIterable<Uint8Array> {
    return download(this.#pool, path, offset, call);
  }

  async stage(request: StageRequest, call: CallOptions): Promise<StagedFile> {
    const { path, via } = request;
    return {
      ...(await upload(this.#pool, request, this.#placeOf(path), call)),
      publish: (replace) =>
        replace
          ? this.#replace(via, path, unstoppable(call))
          : this.move(via, path, unstoppable(call)),
    };
  }

  async unstage({ via }: Pick<StageRequest, 'via'>, call: CallOptions): Promise<void> {
    await this.#pool.use(call, (connection) => connection.attempt('DELE', via, call));
  }

  async makeFolder(path: string, call: CallOptions): Promise<void> {
    try {
      await this.#pool.use(call, (connection) => connection.command('MKD', path, call));
    } catch (error) {
      const found = hasCode(error, 'io', 'permission-denied') && (await this.stat(path, call));
      if (!found) throw error;
      if (found.kind !== 'folder') throw fileInTheWay(this.#placeOf(path));
    }
  }

  /** FTP has no rename that refuses to replace, so a look just before it has to do. */
  move(from: string, to: string, call: CallOptions): Promise<boolean> {
    return this.#pool.use(
      call,
      async (connection) =>
        !(await statOn(connection, to, this.#placeOf(to), call)) &&
        rename(connection, from, to, call),
    );
  }

  remove(path: string, kind: Entry['kind'], call: CallOptions): Promise<void> {
    return this.#pool.use(call, async (connection) => {
      await connection.command(kind === 'folder' ? 'RMD' : 'DELE', path, call);
    });
  }

  close(): void {
    this.#pool.close();
  }

  #replace(from: string, to: string, call: CallOptions): Promise<boolean> {
    return this.#pool.use(call, async (connection) => {
      await connection.command('RNFR', from, call);
      if (await connection.attempt('RNTO', to, call)) return true;
      // Servers on Windows do not rename onto a file. It goes only once the new one has its name.
      const aside = `${from}-old`;
      await rename(connection, to, aside, call);
      await rename(connection, from, to, call);
      await connection.attempt('DELE', aside, call);
      return true;
    });
  }

  #placeOf(path: string): string {
    return addressOf(this.#account, path);
  }
}

export function createRemote(account: ServerAccount, services: Services): Remote {
  return new FtpRemote(account, services);
}
