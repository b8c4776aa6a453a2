import type { FileEntryWithStats, Stats } from 'ssh2';
import { hasCode } from '../../../../shared/errors.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import type { Services } from '../../core/services.ts';
import { childPath, lastName, parentPath } from '../paths.ts';
import type { Capabilities, Entry, StagedFile, StageRequest, Stamp } from '../location.ts';
import {
  NOT_UNICODE,
  unstoppable,
  type ServerAccount,
  type ReadRange,
  type Remote,
} from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { addressOf, fileInTheWay, ignoreMissing, unexamined } from '../remote/remote-errors.ts';
import { awaitPeer } from '../../../base/net/await-peer.ts';
import { readPipelined } from './sftp-reading.ts';
import { SftpSession, wirePath, type Request } from './sftp-session.ts';
import { stageUpload, stamp } from './sftp-upload.ts';

/** A server may leave out any attribute. */
function entryOf(name: string, stats: Stats, folder: string): Entry {
  const { size, mtime = 0, mode } = stats as Partial<Stats>;
  const entry = { name, size: 0, mtimeMs: mtime * 1000 };
  if (stats.isFile())
    return size === undefined
      ? unexamined(name, folder, 'no size')
      : { ...entry, kind: 'file', size, mode };
  if (stats.isDirectory()) return { ...entry, kind: 'folder', mode };
  return { ...entry, kind: stats.isSymbolicLink() ? 'link' : 'other' };
}

/** All work shares one connection, which is opened again when it is lost. */
class SftpRemote implements Remote {
  readonly capabilities: Capabilities = {
    ranges: true,
    atomicRename: true,
    setsTimes: true,
    timePrecisionMs: 1000,
    links: true,
    parallelFiles: 16,
  };
  readonly unfitPath = NOT_UNICODE;

  readonly #account: ServerAccount;
  readonly #home: string;
  #session: SftpSession | undefined;

  constructor(account: ServerAccount, home: string) {
    this.#account = account;
    this.#home = home;
  }

  async stat(path: string, call: CallOptions, followLink = false): Promise<Entry | null> {
    const stats = await this.#ask<Stats>(path, call, (sftp, done) =>
      sftp[followLink ? 'stat' : 'lstat'](wirePath(path), done),
    ).catch(ignoreMissing);
    if (!stats) return null;
    const entry = entryOf(lastName(path), stats, addressOf(this.#account, parentPath(path)));
    if (entry.kind === 'link') entry.linkTarget = await this.#readLink(path, call);
    return entry;
  }

  async list(folder: string, call: CallOptions): Promise<Entry[]> {
    const listed = await this.#ask<FileEntryWithStats[]>(folder, call, (sftp, done) =>
      sftp.readdir(wirePath(folder), done),
    );
    const place = addressOf(this.#account, folder);
    const entries = listed.map(({ filename, attrs }) => entryOf(filename, attrs, place));
    const links = entries.filter(({ kind }) => kind === 'link');
    await forEachLimited(links, this.capabilities.parallelFiles, async (link) => {
      link.linkTarget = await this.#readLink(childPath(folder, link.name), call);
    });
    return entries;
  }

  async *read(path: string, range: ReadRange, call: CallOptions): AsyncGenerator<Uint8Array> {
    yield* readPipelined(await this.#connected(call), path, range, call);
  }

  async stage(request: StageRequest, call: CallOptions): Promise<StagedFile> {
    const { path, via } = request;
    return stageUpload(await this.#connected(call), request, call, (replace) =>
      replace
        ? this.#replace(via, path, unstoppable(call))
        : this.move(via, path, unstoppable(call)),
    );
  }

  async unstage({ via }: Pick<StageRequest, 'via'>, call: CallOptions): Promise<void> {
    await this.remove(via, 'file', call).catch(ignoreMissing);
  }

  async makeFolder(path: string, call: CallOptions): Promise<void> {
    try {
      await this.#ask(path, call, (sftp, done) => sftp.mkdir(wirePath(path), done));
    } catch (error) {
      const found = hasCode(error, 'io', 'permission-denied') && (await this.stat(path, call));
      if (!found) throw error;
      if (found.kind !== 'folder') throw fileInTheWay(addressOf(this.#account, path));
    }
  }

  async stampFolder(path: string, folder: Stamp, call: CallOptions): Promise<void> {
    await stamp(await this.#connected(call), path, folder, call);
  }

  makeLink(path: string, { linkTarget = '' }: Entry, call: CallOptions): Promise<void> {
    return this.#ask(path, call, (sftp, done) => sftp.symlink(linkTarget, wirePath(path), done));
  }

  async move(from: string, to: string, call: CallOptions): Promise<boolean> {
    // The protocol forbids a rename to replace anything, but not every server obeys.
    const { sftp: server } = await this.#connected(call);
    if (!server._isOpenSSH && (await this.stat(to, call))) return false;
    try {
      await this.#ask(from, call, (sftp, done) => sftp.rename(wirePath(from), wirePath(to), done));
      return true;
    } catch (error) {
      if (hasCode(error, 'io') && (await this.stat(to, call))) return false;
      throw error;
    }
  }

  remove(path: string, kind: Entry['kind'], call: CallOptions): Promise<void> {
    return this.#ask(path, call, (sftp, done) =>
      sftp[kind === 'folder' ? 'rmdir' : 'unlink'](wirePath(path), done),
    );
  }

  close(): void {
    this.#session?.close();
  }

  async #replace(from: string, to: string, call: CallOptions): Promise<boolean> {
    const { sftp: server } = await this.#connected(call);
    if (server._extensions['posix-rename@openssh.com'] !== '1') {
      await this.remove(to, 'file', call).catch(ignoreMissing);
      return this.move(from, to, call);
    }
    await this.#ask(to, call, (sftp, done) =>
      sftp.ext_openssh_rename(wirePath(from), wirePath(to), done),
    );
    return true;
  }

  #readLink(path: string, call: CallOptions): Promise<string> {
    return this.#ask<string>(path, call, (sftp, done) => sftp.readlink(wirePath(path), done));
  }

  async #ask<T = void>(path: string, call: CallOptions, request: Request<T>): Promise<T> {
    return (await this.#connected(call)).ask(path, call, request);
  }

  async #connected(call: CallOptions): Promise<SftpSession> {
    if (!this.#session || this.#session.ending)
      this.#session = new SftpSession(this.#account, this.#home);
    const session = this.#session;
    if (!session.isReady) await awaitPeer(session.ready, session, call);
    return session;
  }
}

export function createRemote(account: ServerAccount, { home }: Services): Remote {
  return new SftpRemote(account, home);
}
