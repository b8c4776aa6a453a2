import { constants } from 'node:fs';
import { lstat, open, stat, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { hasCode } from '../../../shared/errors.ts';
import type { ByteRange } from '../../../shared/task.ts';
import { deferred, ignore, type Deferred } from '../async/abort.ts';
import { removeFile } from './busy.ts';
import { errnoOf, onDisk, rethrowDiskError, toDiskError } from './errors.ts';
import { RangeSet } from './range-set.ts';
import { allowHoles } from './sparse.ts';

const BLOCK_BYTES = 512 << 10;
/** With this many blocks on their way to the disk, writers wait. It bounds a file's memory. */
const MAX_PENDING_BLOCKS = 6;
const MAX_SPARE_BUFFERS = 32;
const OPEN_FLAGS = constants.O_RDWR | constants.O_CREAT | constants.O_NOFOLLOW;

const spareBuffers: Buffer[] = [];

interface Block {
  start: number;
  length: number;
  buffer: Buffer;
}

function recycle({ buffer }: Block): void {
  if (spareBuffers.length < MAX_SPARE_BUFFERS) spareBuffers.push(buffer);
}

/**
 * A partial file that takes bytes at any position and knows which of them are on disk. It is
 * created by its first write, so a small file can go to disk in one step instead.
 */
export class PartFile {
  readonly path: string;
  /** Includes bytes that are still in memory. */
  received: RangeSet;

  /** Known once the file has been opened. */
  inode: number | undefined;
  /** Set once `supportsHoles` has said yes. */
  isSparse = false;

  readonly #mode: number;
  /** The name was free, so a file that has it by the first write is another writer's. */
  #isNew = false;
  #written: RangeSet;
  #handle: Promise<FileHandle> | undefined;
  /** Blocks that are still filling, by the position that continues them. */
  readonly #filling = new Map<number, Block>();
  readonly #pending = new Set<Promise<void>>();
  #hasRoom: Deferred<void> | undefined;
  #writeFailure: Error | undefined;
  #flushFailure: Error | undefined;
  #closed = false;

  constructor(path: string, ranges: readonly ByteRange[] = [], mode = 0o666) {
    this.path = path;
    this.#mode = mode;
    this.received = new RangeSet(ranges);
    this.#written = new RangeSet(ranges);
  }

  /** Creates the file now. Returns null if the name is taken. */
  static async create(path: string, mode?: number): Promise<PartFile | null> {
    const part = new PartFile(path, [], mode);
    part.#isNew = true;
    try {
      await part.#open();
      return part;
    } catch (error) {
      if (hasCode(error, 'destination-exists')) return null;
      throw error;
    }
  }

  /** Believes the recorded ranges only if the file is still there and long enough for them. */
  static async reopen(
    path: string,
    ranges: readonly ByteRange[],
    mode?: number,
  ): Promise<PartFile> {
    const found = await lstat(path)
      .catch(async (error: unknown) => {
        if (errnoOf(error) !== 'ENOENT') throw error;
        // An unplugged disk must not cost the progress.
        await stat(dirname(path));
      })
      .catch(rethrowDiskError('write', path));
    const intact =
      found?.isFile() && found.nlink === 1 && found.size >= (ranges.at(-1)?.end ?? Infinity);
    const part = new PartFile(
      path,
      ranges,
      mode ?? (found?.isFile() ? found.mode & 0o777 : undefined),
    );
    if (!intact) await part.clear();
    return part;
  }

  /** Copies the chunk. If it returns a promise, wait for that before writing more. */
  write(position: number, chunk: Uint8Array): Promise<void> | undefined {
    if (this.#writeFailure) throw this.#writeFailure;
    for (let offset = 0; offset < chunk.length;) {
      const start = position + offset;
      const block = this.#filling.get(start) ?? {
        start,
        length: 0,
        buffer: spareBuffers.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES),
      };
      this.#filling.delete(start);
      const length = Math.min(chunk.length - offset, BLOCK_BYTES - block.length);
      block.buffer.set(chunk.subarray(offset, offset + length), block.length);
      block.length += length;
      offset += length;
      if (block.length === BLOCK_BYTES) this.#submit(block);
      else this.#filling.set(start + length, block);
    }
    this.received.add(position, position + chunk.length);
    return this.#pending.size >= MAX_PENDING_BLOCKS
      ? (this.#hasRoom ??= deferred()).promise
      : undefined;
  }

  /**
   * Call this before writing out of order. False means that the disk fills every gap with zeros,
   * so writes should stay close to the end of the file.
   */
  async supportsHoles(): Promise<boolean> {
    await this.#open();
    return (this.isSparse ||= onDisk('write', this.path, () => allowHoles(this.path)));
  }

  /** Hands over the whole content, if none of it has gone to disk yet. */
  takeUnwritten(): Uint8Array | undefined {
    const [block, another] = this.#filling.values();
    if (this.#handle || this.#written.bytes > 0 || another || (block && block.start > 0))
      return undefined;
    if (!block) return new Uint8Array();
    const content = new Uint8Array(block.buffer.subarray(0, block.length));
    this.#filling.clear();
    recycle(block);
    return content;
  }

  /** Resolves when every byte so far can be read back. Rejects if any could not be written. */
  async drain(): Promise<void> {
    await this.#writeOut();
    await this.#open();
    if (this.#writeFailure) throw this.#writeFailure;
  }

  /** Returns the ranges that would now survive a power cut. Failed writes are left out. */
  async flush(): Promise<ByteRange[]> {
    await this.#writeOut();
    const ranges = this.#written.list();
    const handle = await this.#open();
    // After a failed flush the kernel may drop the bytes and let the next flush succeed.
    await handle.datasync().catch((error: unknown) => {
      this.#writeFailure ??= this.#flushFailure ??= toDiskError(error, 'write', this.path);
      this.#flushFailure ??= this.#writeFailure;
    });
    if (this.#flushFailure) throw this.#flushFailure;
    return ranges;
  }

  async read({ start, end }: ByteRange): Promise<Buffer> {
    await this.drain();
    const buffer = Buffer.allocUnsafe(end - start);
    const handle = await this.#open();
    const { bytesRead } = await handle
      .read(buffer, 0, buffer.length, start)
      .catch(rethrowDiskError('read', this.path));
    return buffer.subarray(0, bytesRead);
  }

  /** Marks a range as missing again. Call it only while nothing is being written. */
  forget({ start, end }: ByteRange): void {
    this.received.remove(start, end);
    this.#written.remove(start, end);
  }

  /** Starts again with a new file, which a late write to the old one cannot reach. */
  async clear(): Promise<void> {
    await this.#release();
    this.received = new RangeSet();
    this.#written = new RangeSet();
    this.inode = undefined;
    this.isSparse = false;
    await removeFile(this.path);
    this.#isNew = true;
  }

  /** Drops what has not been handed to the disk. */
  close(): Promise<void> {
    this.#closed = true;
    return this.#release();
  }

  async #release(): Promise<void> {
    this.#filling.forEach(recycle);
    this.#filling.clear();
    if (!this.#handle) return;
    await Promise.all(this.#pending);
    const handle = this.#handle;
    this.#handle = undefined;
    await handle.then((opened) => opened.close()).catch(ignore);
  }

  #open(): Promise<FileHandle> {
    if (this.#closed && !this.#handle) return Promise.reject(new Error(`${this.path} is closed.`));
    return (this.#handle ??= this.#openNow().catch(rethrowDiskError('write', this.path)));
  }

  async #openNow(): Promise<FileHandle> {
    const flags = OPEN_FLAGS | (this.#isNew ? constants.O_EXCL : 0);
    const handle = await open(this.path, flags, this.#mode | 0o600);
    this.#isNew = false;
    this.inode = (await handle.stat().catch(ignore))?.ino;
    return handle;
  }

  async #writeOut(): Promise<void> {
    for (const block of this.#filling.values()) this.#submit(block);
    this.#filling.clear();
    await Promise.all(this.#pending);
  }

  #submit(block: Block): void {
    const writing = this.#writeBlock(block)
      .catch(
        (error: unknown) => void (this.#writeFailure ??= toDiskError(error, 'write', this.path)),
      )
      .then(() => {
        recycle(block);
        this.#pending.delete(writing);
        if (this.#pending.size >= MAX_PENDING_BLOCKS) return;
        this.#hasRoom?.resolve();
        this.#hasRoom = undefined;
      });
    this.#pending.add(writing);
  }

  async #writeBlock({ start, length, buffer }: Block): Promise<void> {
    const handle = await this.#open();
    for (let done = 0; done < length;) {
      done += (await handle.write(buffer, done, length - done, start + done)).bytesWritten;
      this.#written.add(start, start + done);
    }
  }
}
