import type {
  Entry,
  Listing,
  Location,
  StagedFile,
  StageRequest,
  Stamp,
} from '../../../../../main/engine/backends/location.ts';
import { lastName, parentPath } from '../../../../../main/engine/backends/paths.ts';
import { SluiceError, toErrorInfo, type ErrorCode } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import { isWithin, type MemoryDisk, type Node } from './memory-disk.ts';

const RECENT_MS = Date.now();

function failure(code: ErrorCode, path: string): SluiceError {
  return new SluiceError(code, msg('verbatim', { text: `${code} at ${path}` }));
}

/** A `Location` on a `MemoryDisk`. A fault changes its fields, before any one of its operations. */
export class FaultyLocation implements Location {
  readonly capabilities;
  disk: MemoryDisk;
  foldersListed = 0;
  deniedPath: string | undefined;
  /** Larger files do not fit. At 0, folders do not either. */
  maxFileBytes = Infinity;
  isListed: (path: string) => boolean = () => true;

  readonly #address: string;
  /** It never resolves once the run has been killed. */
  readonly #beforeOperation: () => Promise<void> | undefined;

  constructor(address: string, disk: MemoryDisk, beforeOperation: () => Promise<void> | undefined) {
    this.#address = address;
    this.disk = disk;
    this.#beforeOperation = beforeOperation;
    this.capabilities = {
      ...{ ranges: true, atomicRename: true, setsTimes: true, timePrecisionMs: 1, links: true },
      ...{ foldsCase: false, modes: disk.hasModes, parallelFiles: 2 },
    };
  }

  describe(path: string): string {
    return `${this.#address}/${path}`;
  }

  stat(path: string): Promise<Entry | null> {
    return this.#operate([parentPath(path)], () =>
      this.disk.nodes.has(path) ? this.#entry(path) : null,
    );
  }

  list(folders: string[]): Promise<Listing[]> {
    this.foldersListed += folders.length;
    return this.#operate([], () =>
      folders.map((folder) => {
        if (this.#isDenied(folder)) return toErrorInfo(failure('permission-denied', folder));
        if (this.disk.nodes.get(folder)?.kind !== 'folder')
          return toErrorInfo(failure('not-found', folder));
        return this.disk
          .children(folder)
          .filter(this.isListed)
          .map((path) => this.#entry(path));
      }),
    );
  }

  async *read(path: string, offset: number): AsyncIterable<Uint8Array> {
    yield await this.#operate([path], () =>
      Buffer.from(this.#require(path).content).subarray(offset),
    );
  }

  stage({ path, via, size, mtimeMs, mode = 0o644 }: StageRequest): Promise<StagedFile> {
    const staged: StagedFile = {
      offset: 0,
      write: (chunk) =>
        this.#operate([via], () => {
          if (size > this.maxFileBytes) throw failure('disk-full', path);
          this.disk.update(via, {
            content: this.#require(via).content + Buffer.from(chunk).toString(),
          });
        }),
      flush: () => Promise.resolve(0),
      seal: () => Promise.resolve(),
      publish: (replace) =>
        this.#operate([path], () => {
          this.#require(via);
          if (!this.#canCreate(path) && !replace) return false;
          this.disk.update(via, { mtimeMs });
          this.disk.rename(via, path);
          this.disk.commit();
          return true;
        }),
      close: () => Promise.resolve(),
    };
    return this.#operate([via], () => {
      this.#canCreate(via);
      this.disk.link(via, this.disk.node('file', { mode }));
      return staged;
    });
  }

  unstage({ via }: Pick<StageRequest, 'via'>): Promise<void> {
    return this.#operate([], () => this.disk.removeTree(via));
  }

  makeFolder(path: string, _signal: AbortSignal, mode = 0o755): Promise<void> {
    return this.#operate([path], () => {
      if (this.disk.nodes.get(path)?.kind === 'folder') return;
      if (!this.#canCreate(path)) throw failure('destination-exists', path);
      if (this.maxFileBytes === 0) throw failure('disk-full', path);
      this.disk.link(path, this.disk.node('folder', { mode }));
    });
  }

  stampFolder(path: string, { mtimeMs, mode }: Stamp): Promise<void> {
    return this.#operate([path], () =>
      this.disk.update(path, {
        mtimeMs,
        mode: mode ?? this.#require(path).mode,
        id: this.#require(path).id,
      }),
    );
  }

  makeLink(path: string): Promise<void> {
    return Promise.reject(failure('unsupported', path));
  }

  move(from: string, to: string): Promise<boolean> {
    return this.#operate([from, to], () => {
      this.#require(from);
      if (!this.#canCreate(to)) return false;
      this.disk.rename(from, to);
      return true;
    });
  }

  remove(path: string): Promise<void> {
    return this.#operate([path], () => {
      this.#require(path);
      if (this.disk.children(path).length > 0) throw failure('destination-exists', path);
      this.disk.link(path, undefined);
    });
  }

  flush(paths: string[]): Promise<void> {
    return this.#operate([], () => {
      for (const path of paths) this.disk.unflushed.delete(this.disk.nodes.get(path)?.id ?? '');
    });
  }

  settle(): Promise<void> {
    return this.#operate([], () => this.disk.commit());
  }

  async #operate<Result>(paths: string[], operation: () => Result): Promise<Result> {
    const killed = this.#beforeOperation();
    if (killed) await killed;
    const denied = paths.find((path) => this.#isDenied(path));
    if (denied !== undefined) throw failure('permission-denied', denied);
    return operation();
  }

  #isDenied(path: string): boolean {
    return this.deniedPath !== undefined && isWithin(path, this.deniedPath);
  }

  #require(path: string): Node {
    const node = this.disk.nodes.get(path);
    if (!node) throw failure('not-found', path);
    return node;
  }

  /** Whether the name is free. It throws if there is no folder to hold it. */
  #canCreate(path: string): boolean {
    if (this.disk.nodes.get(parentPath(path))?.kind !== 'folder')
      throw failure('folder-missing', path);
    return !this.disk.nodes.has(path);
  }

  #entry(path: string): Entry {
    const { kind, content, mtimeMs, mode, revision, id } = this.#require(path);
    return {
      ...{ name: lastName(path), kind, size: content.length, mtimeMs, id },
      mode: this.disk.hasModes ? mode : undefined,
      // A recent ctime, since only such a file can still be unflushed.
      revision: kind === 'file' ? RECENT_MS + revision : undefined,
    };
  }
}
