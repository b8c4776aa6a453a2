import { hasCode } from '../../../../shared/errors.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import type { Services } from '../../core/services.ts';
import { childPath } from '../paths.ts';
import type { Capabilities, Entry, StagedFile, StageRequest, Stamp } from '../location.ts';
import {
  isPrivate,
  unstoppable,
  type ServerAccount,
  type ReadRange,
  type Remote,
} from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { addressOf, fileInTheWay } from '../remote/remote-errors.ts';
import type { FtpConnection } from './ftp-connection.ts';
import { replaceInTwoSteps } from '../remote/replace-file.ts';
import { download } from './ftp-download.ts';
import { listOn } from './ftp-list.ts';
import { setMode } from './ftp-modes.ts';
import { FtpPool } from './ftp-pool.ts';
import { statOn, timeOf } from './ftp-stat.ts';
import { upload } from './ftp-upload.ts';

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
    modes: false,
    parallelFiles: 3,
  };
  /** A line break would start another command. */
  readonly unfitPath = /[\r\n\0]/;

  readonly #account: ServerAccount;
  readonly #pool: FtpPool;
  readonly #measured = new Map<string, Entry>();

  constructor(account: ServerAccount, services: Services) {
    this.#account = account;
    this.#pool = new FtpPool(account, services);
  }

  stat(path: string, call: CallOptions, followLink?: boolean): Promise<Entry | null> {
    return this.#pool.use(call, (connection) =>
      statOn(connection, path, call, { followLink, measured: this.#measured }),
    );
  }

  async list(folder: string, call: CallOptions): Promise<Entry[]> {
    const { entries, hasTimes } = await this.#pool.use(call, (connection) =>
      listOn(connection, folder, call),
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

  async *read(path: string, { offset }: ReadRange, call: CallOptions): AsyncGenerator<Uint8Array> {
    // A counted size holds only as long as reading the file confirms it.
    const measured = this.#measured.get(path);
    this.#measured.delete(path);
    let end = offset;
    for await (const chunk of download(this.#pool, path, offset, call)) {
      end += chunk.length;
      yield chunk;
    }
    if (measured?.size === end) this.#measured.set(path, measured);
  }

  async stage(request: StageRequest, call: CallOptions): Promise<StagedFile> {
    const { path, via } = request;
    return {
      ...(await upload(this.#pool, request, call)),
      publish: (replace) =>
        replace
          ? this.#replace(via, path, unstoppable(call))
          : this.move(via, path, unstoppable(call)),
    };
  }

  async unstage({ via }: Pick<StageRequest, 'via'>, call: CallOptions): Promise<void> {
    await this.#pool.use(call, (connection) => connection.attempt('DELE', via, call));
  }

  async makeFolder(path: string, call: CallOptions, mode?: number): Promise<void> {
    try {
      await this.#pool.use(call, async (connection) => {
        await connection.command('MKD', path, call);
        if (isPrivate(mode)) await setMode(connection, path, mode | 0o700, call);
      });
    } catch (error) {
      const found = hasCode(error, 'io', 'permission-denied') && (await this.stat(path, call));
      if (!found) throw error;
      if (found.kind !== 'folder') throw fileInTheWay(this.#displayPathOf(path));
    }
  }

  async stampFolder(path: string, { mode }: Stamp, call: CallOptions): Promise<void> {
    if (isPrivate(mode))
      await this.#pool.use(call, (connection) => setMode(connection, path, mode | 0o700, call));
  }

  /** FTP has no rename that refuses to replace, so it checks just before. */
  move(from: string, to: string, call: CallOptions): Promise<boolean> {
    return this.#pool.use(
      call,
      async (connection) =>
        !(await statOn(connection, to, call, { measured: new Map() })) &&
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
      // Servers on Windows, and ProFTPD by default, do not rename onto a file.
      await replaceInTwoSteps(from, to, {
        rename: (source, target) => rename(connection, source, target, call),
        remove: (path) => connection.attempt('DELE', path, call),
      });
      return true;
    });
  }

  #displayPathOf(path: string): string {
    return addressOf(this.#account, path);
  }
}

export function createRemote(account: ServerAccount, services: Services): Remote {
  return new FtpRemote(account, services);
}
