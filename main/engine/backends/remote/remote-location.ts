import { SluiceError, toErrorInfo } from '../../../../shared/errors.ts';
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

/** A folder tree on a server. It does what all protocols have in common. */
export class RemoteLocation implements Location {
  readonly capabilities: Capabilities;

  readonly #remote: Remote;
  readonly #place: ResolvedAddress;
  readonly #timeoutMs: number;

  constructor(remote: Remote, place: ResolvedAddress, timeoutMs: number) {
    this.capabilities = remote.capabilities;
    this.#remote = remote;
    this.#place = place;
    this.#timeoutMs = timeoutMs;
  }

  /** The path's own address. */
  describe(path: string): string {
    return this.#place.format(namesBelow(this.#place, path));
  }

  async stat(path: string, signal: AbortSignal): Promise<Entry | null> {
    const full = this.#full(path);
    // The root is where the user pointed, so a link there is followed.
    const entry = await this.#remote.stat(full, this.#call(signal), path === '');
    return entry && { ...entry, name: lastName(full), mode: entry.mode && entry.mode & 0o777 };
  }

  /** Rejects if the server is lost, since then every other folder would fail too. */
  async list(folders: string[], signal: AbortSignal): Promise<Listing[]> {
    const listings: Listing[] = [];
    const atOnce = this.capabilities.parallelFiles;
    await forEachLimited(folders.entries(), atOnce, async ([index, folder]) => {
      try {
        const entries = await this.#remote.list(this.#full(folder), this.#call(signal));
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
    const paths = { path: this.#full(request.path), via: this.#full(request.via) };
    return this.#remote.stage({ ...request, ...paths }, this.#call(signal));
  }

  async unstage({
    path,
    via,
    resume,
  }: Pick<StageRequest, 'path' | 'via' | 'resume'>): Promise<void> {
    const request = { path: this.#full(path), via: this.#full(via), resume };
    await this.#remote.unstage(request, this.#call(new AbortController().signal));
  }

  async makeFolder(path: string, signal: AbortSignal): Promise<void> {
    await this.#remote.makeFolder(this.#full(path), this.#call(signal));
  }

  async stampFolder(path: string, stamp: Stamp, signal: AbortSignal): Promise<void> {
    await this.#remote.stampFolder?.(this.#full(path), stamp, this.#call(signal));
  }

  async makeLink(path: string, link: Entry, signal: AbortSignal): Promise<void> {
    if (!this.#remote.makeLink)
      throw new SluiceError('unsupported', `${this.describe(path)} cannot be a link there.`);
    await this.#remote.makeLink(this.#full(path), link, this.#call(signal));
  }

  async move(from: string, to: string, signal: AbortSignal): Promise<boolean> {
    return this.#remote.move(this.#full(from), this.#full(to), this.#call(signal));
  }

  async remove(path: string, kind: Entry['kind'], signal: AbortSignal): Promise<void> {
    await this.#remote.remove(this.#full(path), kind, this.#call(signal));
  }

  /** What a server has confirmed is in its own care. */
  settle(): Promise<void> {
    return Promise.resolve();
  }

  #full(path: string): string {
    const full = serverPath(this.#place, path);
    if (!this.#remote.unfitPath.test(full)) return full;
    const message = `${this.describe(path)} has a character that this kind of server cannot take.`;
    throw new SluiceError('invalid-name', message);
  }

  #call(signal: AbortSignal): CallOptions {
    signal.throwIfAborted();
    return { signal, timeoutMs: this.#timeoutMs };
  }
}
