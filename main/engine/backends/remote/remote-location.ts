import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { forEachLimited } from '../../../base/async/concurrency.ts';
import { lastName } from '../paths.ts';
import type {
  Capabilities,
  Entry,
  Listing,
  Location,
  StagedFile,
  StageRequest,
  Stamp,
} from '../location.ts';
import { endsAllJobs } from '../file-job.ts';
import type { Remote } from './remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import { namesBelow, serverPath, type ResolvedAddress } from './resolve-address.ts';
import { safeListing } from './safe-listing.ts';
import type { LoginGate } from './login-gate.ts';
import type { NameCheck } from './name-check.ts';
import { isRefusal, noLinks, unfitName, withAdvice } from './remote-errors.ts';

/** What all tasks of one account share. */
export interface SharedRemote {
  remote: Remote;
  names: NameCheck;
  /** Only where the login is a stored password. A key file or a token may change at any time. */
  gate: LoginGate | undefined;
}

/** A folder tree on a server. It does what all protocols have in common. */
export class RemoteLocation implements Location {
  readonly capabilities: Capabilities;
  readonly copyWithin?: NonNullable<Location['copyWithin']>;

  readonly #remote: Remote;
  readonly #names: NameCheck;
  readonly #gate: LoginGate | undefined;
  readonly #resolved: ResolvedAddress;
  readonly #timeoutMs: number;

  constructor({ remote, names, gate }: SharedRemote, resolved: ResolvedAddress, timeoutMs: number) {
    this.capabilities = remote.capabilities;
    this.#remote = remote;
    this.#names = names;
    this.#gate = gate;
    this.#resolved = resolved;
    this.#timeoutMs = timeoutMs;
    if (remote.prefersCopy?.(serverPath(resolved, 'file'))) {
      this.copyWithin = async (from, to, signal) =>
        (await remote.copy?.(
          this.#full(from),
          await this.#writable(to, signal),
          this.#call(signal),
        )) ?? false;
    }
  }

  /** The path's own address. */
  describe(path: string): string {
    return this.#resolved.format(namesBelow(this.#resolved, path));
  }

  async stat(path: string, signal: AbortSignal): Promise<Entry | null> {
    const full = this.#full(path);
    // The root is where the user pointed, so a link there is followed.
    const entry = await this.#request(signal, (call) => this.#remote.stat(full, call, path === ''));
    return entry && { ...entry, name: lastName(full), mode: entry.mode && entry.mode & 0o777 };
  }

  /** Rejects if the server is lost, since then every other folder would fail too. */
  async list(folders: string[], signal: AbortSignal): Promise<Listing[]> {
    const listings: Listing[] = [];
    const atOnce = this.capabilities.parallelFiles;
    await forEachLimited(folders.entries(), atOnce, async ([index, folder]) => {
      try {
        const entries = await this.#request(signal, (call) =>
          this.#remote.list(this.#full(folder), call),
        );
        listings[index] = safeListing(entries, this.describe(folder));
      } catch (error) {
        if (!(error instanceof SluiceError) || endsAllJobs(error)) throw error;
        listings[index] = toErrorInfo(error);
      }
    });
    return listings;
  }

  read(path: string, offset: number, signal: AbortSignal, end?: number): AsyncIterable<Uint8Array> {
    return this.#remote.read(this.#full(path), { offset, end }, this.#call(signal));
  }

  async stage(request: StageRequest, signal: AbortSignal): Promise<StagedFile> {
    const paths = {
      path: await this.#writable(request.path, signal),
      via: this.#full(request.via),
    };
    const file = await this.#remote.stage({ ...request, ...paths }, this.#call(signal));
    const explain = (error: unknown): never => {
      // The server took the bytes, so it is the rename that it does not allow.
      throw isRefusal(error) && !this.#remote.isObjectStore
        ? withAdvice(error, msg('server.needsRename'))
        : error;
    };
    return { ...file, publish: (replace) => file.publish(replace).catch(explain) };
  }

  async unstage({
    path,
    via,
    resume,
  }: Pick<StageRequest, 'path' | 'via' | 'resume'>): Promise<void> {
    const request = { path: this.#full(path), via: this.#full(via), resume };
    await this.#request(new AbortController().signal, (call) =>
      this.#remote.unstage(request, call),
    );
  }

  async makeFolder(path: string, signal: AbortSignal, mode?: number): Promise<void> {
    await this.#remote.makeFolder(await this.#writable(path, signal), this.#call(signal), mode);
  }

  async stampFolder(path: string, stamp: Stamp, signal: AbortSignal): Promise<void> {
    await this.#remote.stampFolder?.(this.#full(path), stamp, this.#call(signal));
  }

  async makeLink(path: string, link: Entry, signal: AbortSignal): Promise<void> {
    if (!this.#remote.makeLink) throw noLinks(this.describe(path));
    await this.#remote.makeLink(await this.#writable(path, signal), link, this.#call(signal));
  }

  async move(from: string, to: string, signal: AbortSignal): Promise<boolean> {
    const [source, target] = [await this.#writable(from, signal), await this.#writable(to, signal)];
    return this.#remote.move(source, target, this.#call(signal));
  }

  async remove(path: string, kind: Entry['kind'], signal: AbortSignal): Promise<void> {
    await this.#remote.remove(await this.#writable(path, signal), kind, this.#call(signal));
  }

  async freeBytes(folder: string, signal: AbortSignal): Promise<number | undefined> {
    return this.#remote.freeBytes?.(this.#full(folder), this.#call(signal));
  }

  /** What a server has confirmed, it has to keep. */
  settle(): Promise<void> {
    return Promise.resolve();
  }

  #full(path: string): string {
    const full = serverPath(this.#resolved, path);
    if (this.#remote.unfitPath.test(full)) throw unfitName(this.describe(path));
    return full;
  }

  /** The full path, unless a change there would reach a file of another name. */
  async #writable(path: string, signal: AbortSignal): Promise<string> {
    const full = this.#full(path);
    if (await this.#names.isKept(full, this.#call(signal))) return full;
    throw unfitName(this.describe(path));
  }

  /** For the requests with which a task starts. */
  #request<T>(signal: AbortSignal, send: (call: CallOptions) => Promise<T>): Promise<T> {
    const call = this.#call(signal);
    return this.#gate ? this.#gate.run(signal, () => send(call)) : send(call);
  }

  #call(signal: AbortSignal): CallOptions {
    signal.throwIfAborted();
    return { signal, timeoutMs: this.#timeoutMs };
  }
}
