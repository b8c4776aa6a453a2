import type { ByteRange } from '../../../../../shared/task.ts';
import type { PartFile } from '../../../../base/fs/part-file.ts';
import { Mismatch } from '../mismatch.ts';
import type { DownloadContext } from '../spec.ts';
import type { RangeResponse } from '../source.ts';
import type { SegmentConnection } from './segment-connection.ts';

const NOTHING: Buffer = Buffer.alloc(0);

export interface SegmentOwner {
  context: Pick<DownloadContext, 'throttle' | 'addBytes'>;
  part: PartFile;
  size: number;
  /** The connection is about to write the last byte of its claim. This may lengthen the claim. */
  onClaimEnd(connection: SegmentConnection): void;
  /** It either aborts the connection, or lets it write over what disagreed with it. */
  onMismatch(error: Mismatch): void;
}

/**
 * Writes one answer into its connection's claim. An answer reaches a little past both ends of the
 * claim, and a write that would join it to bytes already in the file first compares that overlap.
 * So no seam closes unchecked, and a pause leaves nothing to remember.
 */
export class SegmentWriter {
  readonly #connection: SegmentConnection;
  readonly #owner: SegmentOwner;
  /** Bytes that have arrived and are not written yet, and where in the file they start. */
  #held = NOTHING;
  #heldAt: number;
  #receivedUpTo: number;
  #paidBytes = 0;
  #isStartChecked: boolean;
  #checkedEnd: number | undefined;

  constructor(connection: SegmentConnection, answerStart: number, owner: SegmentOwner) {
    this.#connection = connection;
    this.#owner = owner;
    this.#heldAt = this.#receivedUpTo = answerStart;
    this.#isStartChecked = answerStart === connection.start;
  }

  /** Resolves with the position that the answer got to. */
  async write({ body }: RangeResponse): Promise<number> {
    const connection = this.#connection;
    const { throttle } = this.#owner.context;
    await body.consume((chunk) => {
      connection.abort.signal.throwIfAborted();
      // More bytes than the range has cannot have been that range.
      if ((this.#receivedUpTo += chunk.length) > connection.answerEnd)
        throw new Mismatch('bad-ranges');
      const isInside = this.#receivedUpTo < connection.end && this.#heldAt === connection.position;
      const isFree = !throttle.limited && !connection.hold && this.#held.length === 0;
      if (isInside && isFree && this.#isStartChecked) return this.#put(chunk);
      this.#held = Buffer.concat([this.#held, chunk]);
      return this.#writeHeld().then(() => {
        if (connection.position >= connection.end) body.close();
      });
    });
    return this.#receivedUpTo;
  }

  /** The claim may change during every wait, so each step starts from the top. */
  async #writeHeld(): Promise<void> {
    const connection = this.#connection;
    const { context, part, size } = this.#owner;
    for (const { signal } = connection.abort; ;) {
      signal.throwIfAborted();
      if (connection.hold) {
        await connection.hold;
        connection.hold = undefined;
        continue;
      }
      const { position, end, overlapBytes } = connection;
      const available = this.#receivedUpTo - position;
      if (available <= 0 || position >= end) return;
      const isAtSeam = position === end - 1 && end < size;
      if (isAtSeam) {
        this.#owner.onClaimEnd(connection);
        if (connection.end !== end) continue;
        if (this.#receivedUpTo < Math.min(end + overlapBytes, connection.answerEnd)) return;
      }
      const wanted = isAtSeam ? 1 : end - position - (end < size ? 1 : 0);
      // The first write is long enough for the neighbour before it to compare with.
      const least = connection.hasBytes || position === 0 ? 1 : Math.min(wanted, overlapBytes || 1);
      if (available < least) return;
      let length = Math.min(available, wanted);
      if (context.throttle.limited) {
        if (this.#paidBytes < least) {
          this.#paidBytes += await context.throttle.take(length - this.#paidBytes, signal);
          continue;
        }
        length = Math.min(length, this.#paidBytes);
      }

      const ranges = part.received.list();
      const before = !this.#isStartChecked && ranges.find((range) => range.end === position);
      const after =
        isAtSeam && this.#checkedEnd !== end && ranges.find(({ start }) => start === end);
      if (before) {
        await this.#compare({ start: Math.max(before.start, this.#heldAt), end: position });
        this.#isStartChecked = true;
      } else if (after) {
        await this.#compare({
          start: end,
          end: Math.min(after.end, end + overlapBytes, this.#receivedUpTo),
        });
        this.#checkedEnd = end;
      } else {
        const bytes = this.#slice({ start: position, end: position + length });
        this.#held = this.#held.subarray(position + length - this.#heldAt);
        this.#paidBytes = Math.max(0, this.#paidBytes - length);
        this.#isStartChecked = true;
        await this.#put(bytes);
      }
    }
  }

  async #compare(range: ByteRange): Promise<void> {
    if (range.start >= range.end) return;
    const isSame = (await this.#owner.part.read(range)).equals(this.#slice(range));
    if (!isSame && !this.#connection.abort.signal.aborted)
      this.#owner.onMismatch(new Mismatch('bad-ranges'));
  }

  #slice({ start, end }: ByteRange): Buffer {
    return this.#held.subarray(start - this.#heldAt, end - this.#heldAt);
  }

  #put(bytes: Buffer): Promise<void> | undefined {
    const connection = this.#connection;
    const hasRoom = this.#owner.part.write(connection.position, bytes);
    this.#owner.context.addBytes(bytes.length);
    connection.advance(bytes.length);
    this.#heldAt = connection.position;
    return hasRoom;
  }
}
