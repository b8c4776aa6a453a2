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
import {
  addressOf,
  fileInTheWay,
  ignoreMissing,
  isRefusal,
  unexamined,
} from '../remote/remote-errors.ts';
import { awaitPeer } from '../../../base/net/await-peer.ts';
import { readPipelined } from './sftp-reading.ts';
import { SftpSession, wirePath, type Request } from './sftp-session.ts';
import { stageUpload, stamp } from './sftp-upload.ts';
import { replaceInTwoSteps } from '../remote/replace-file.ts';
import { makeLink, readLink } from './sftp-links.ts';
import { ignore } from '../../../base/async/abort.ts';

/** These servers report the same invented modes for every file. */
const WITHOUT_MODES = /windows|bitvise|flowssh|rclone|aws_sftp|azure/i;

interface DiskSpace {
  f_frsize: number;
  f_blocks: number;
  f_bavail: number;
}

/** A server may leave out any attribute. */
function entryOf(name: string, stats: Stats, folder: string, hasModes = true): Entry {
  const { size, mtime = 0 } = stats as Partial<Stats>;
  const mode = hasModes ? stats.mode : undefined;
  const entry = { name, size: 0, mtimeMs: mtime * 1000 };
  if (stats.isFile())
    return size === undefined ? unexamined(name, folder) : { ...entry, kind: 'file', size, mode };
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
  readonly #services: Services;
  #session: SftpSession | undefined;

  constructor(account: ServerAccount, services: Services) {
    this.#account = account;
    this.#services = services;
  }

  async stat(path: string, call: CallOptions, followLink = false): Promise<Entry | null> {
    const stats = await this.#ask<Stats>(path, call, (sftp, done) =>
      sftp[followLink ? 'stat' : 'lstat'](wirePath(path), done),
    ).catch(ignoreMissing);
    if (!stats) return null;
    const entry = entryOf(
      lastName(path),
      stats,
      addressOf(this.#account, parentPath(path)),
      this.capabilities.modes,
    );
    if (entry.kind === 'link') entry.linkTarget = await this.#readLink(path, call);
    return entry;
  }

  async list(folder: string, call: CallOptions): Promise<Entry[]> {
    const listed = await this.#ask<FileEntryWithStats[]>(folder, call, (sftp, done) =>
      sftp.readdir(wirePath(folder), done),
    );
    // OpenSSH leaves out what it cannot examine, so a folder that cannot be entered lists as empty.
    if (listed.length === 0)
      await this.#ask<Stats>(folder, call, (sftp, done) =>
        sftp.lstat(`${wirePath(folder)}/.`, done),
      );
    const displayPath = addressOf(this.#account, folder);
    const entries = listed.map(({ filename, attrs }) =>
      entryOf(filename, attrs, displayPath, this.capabilities.modes),
    );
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
    const session = await this.#connected(call);
    const mode = this.capabilities.modes
      ? (request.mode ?? (await this.#modeOfFile(path, call)))
      : undefined;
    return stageUpload(session, { ...request, mode }, call, (replace) =>
      replace
        ? this.#replace(via, path, unstoppable(call))
        : this.move(via, path, unstoppable(call)),
    );
  }

  async unstage({ via }: Pick<StageRequest, 'via'>, call: CallOptions): Promise<void> {
    await this.remove(via, 'file', call).catch(ignoreMissing);
  }

  async makeFolder(path: string, call: CallOptions, mode?: number): Promise<void> {
    const session = await this.#connected(call);
    const attributes =
      mode === undefined || !this.capabilities.modes ? {} : { mode: (mode & 0o777) | 0o700 };
    try {
      await session.ask(path, call, (sftp, done) => sftp.mkdir(wirePath(path), attributes, done));
    } catch (error) {
      const found = hasCode(error, 'io', 'permission-denied') && (await this.stat(path, call));
      if (!found) throw error;
      if (found.kind !== 'folder') throw fileInTheWay(addressOf(this.#account, path));
    }
  }

  async stampFolder(path: string, { mtimeMs, mode }: Stamp, call: CallOptions): Promise<void> {
    const session = await this.#connected(call);
    await stamp(session, path, { mtimeMs, mode: this.capabilities.modes ? mode : undefined }, call);
  }

  async makeLink(path: string, { linkTarget = '' }: Entry, call: CallOptions): Promise<void> {
    await makeLink(await this.#connected(call), path, linkTarget, call);
  }

  async move(from: string, to: string, call: CallOptions): Promise<boolean> {
    // The protocol forbids a rename to replace anything, but not every server obeys.
    const session = await this.#connected(call);
    if (!session.sftp._isOpenSSH && (await this.stat(to, call))) return false;
    try {
      await this.#rename(from, to, call);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      if (await this.stat(to, call)) return false;
      // A server may allow only one of the two kinds of rename.
      if (!(await this.#renameOnto(from, to, call))) throw error;
    }
    return true;
  }

  remove(path: string, kind: Entry['kind'], call: CallOptions): Promise<void> {
    return this.#ask(path, call, (sftp, done) =>
      sftp[kind === 'folder' ? 'rmdir' : 'unlink'](wirePath(path), done),
    );
  }

  async freeBytes(folder: string, call: CallOptions): Promise<number | undefined> {
    const session = await this.#connected(call);
    if (!session.offers('statvfs')) return undefined;
    const space = await session
      .ask<DiskSpace>(folder, call, (sftp, done) =>
        sftp.ext_openssh_statvfs(wirePath(folder), done),
      )
      .catch(ignore);
    return space?.f_blocks ? space.f_bavail * space.f_frsize : undefined;
  }

  close(): void {
    this.#session?.close();
  }

  async #modeOfFile(path: string, call: CallOptions): Promise<number | undefined> {
    const found = await this.stat(path, call);
    return found?.kind === 'file' && found.mode !== undefined ? found.mode & 0o777 : undefined;
  }

  #rename(from: string, to: string, call: CallOptions): Promise<void> {
    return this.#ask(to, call, (sftp, done) => sftp.rename(wirePath(from), wirePath(to), done));
  }

  /** Replaces `to` in one step. Returns false if the server cannot. */
  async #renameOnto(from: string, to: string, call: CallOptions): Promise<boolean> {
    const session = await this.#connected(call);
    if (!session.offers('posix-rename')) return false;
    try {
      await session.ask(to, call, (sftp, done) =>
        sftp.ext_openssh_rename(wirePath(from), wirePath(to), done),
      );
      return true;
    } catch (error) {
      if (isRefusal(error)) return false;
      throw error;
    }
  }

  async #replace(from: string, to: string, call: CallOptions): Promise<boolean> {
    if (await this.#renameOnto(from, to, call)) return true;
    const found = await this.stat(to, call);
    if (!found || found.kind === 'folder') return this.move(from, to, call);
    await replaceInTwoSteps(from, to, {
      rename: (source, target) => this.#rename(source, target, call),
      remove: (path) => this.remove(path, 'file', call),
    });
    return true;
  }

  async #readLink(path: string, call: CallOptions): Promise<string> {
    return readLink(await this.#connected(call), path, call);
  }

  async #ask<T = void>(path: string, call: CallOptions, request: Request<T>): Promise<T> {
    return (await this.#connected(call)).ask(path, call, request);
  }

  async #connected(call: CallOptions): Promise<SftpSession> {
    if (!this.#session || this.#session.ending)
      this.#session = new SftpSession(this.#account, this.#services);
    const session = this.#session;
    if (!session.isReady) await awaitPeer(session.ready, session, call);
    this.capabilities.modes ??= !WITHOUT_MODES.test(session.software);
    if (session.software.includes('_for_Windows'))
      Object.assign(this.capabilities, { foldsCase: true, windowsNames: true });
    return session;
  }
}

export function createRemote(account: ServerAccount, services: Services): Remote {
  return new SftpRemote(account, services);
}
