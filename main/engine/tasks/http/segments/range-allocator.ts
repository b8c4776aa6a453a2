import type { ByteRange } from '../../../../../shared/task.ts';
import type { PartFile } from '../../../../base/fs/part-file.ts';
import { RangeSet } from '../../../../base/fs/range-set.ts';
import type { Validators } from '../../../http/validators.ts';
import type { Source } from '../source.ts';
import type { DownloadContext } from '../spec.ts';
import type { SegmentConnection } from './segment-connection.ts';
import { MIN_HALVED_BYTES, planSplit } from './split-plan.ts';
import { ANYWHERE, writeFrontOf, type WriteFront } from './write-front.ts';

export interface TransferPlan {
  context: DownloadContext;
  part: PartFile;
  version: Validators & { size: number };
  /** The source that defines the file. */
  reference: Source;
  maxConnections: number;
  supportsHoles: boolean;
}

/** Decides which connection fetches which of the missing bytes. */
export class RangeAllocator {
  /** The first answer, while it runs and can reach the end of the file. */
  first: SegmentConnection | undefined;

  readonly #plan: TransferPlan;
  readonly #connections: ReadonlySet<SegmentConnection>;

  constructor(plan: TransferPlan, connections: ReadonlySet<SegmentConnection>) {
    this.#plan = plan;
    this.#connections = connections;
  }

  /** The first answer may be the only one that the link gives, until another has brought bytes. */
  mayDrop(connection: SegmentConnection): boolean {
    return connection !== this.first || this.#plan.part.received.bytes > connection.position;
  }

  front(): WriteFront {
    const { part, maxConnections, supportsHoles } = this.#plan;
    return supportsHoles ? ANYWHERE : writeFrontOf(part.received.list(), maxConnections);
  }

  #unclaimed(): ByteRange[] {
    const { part, version } = this.#plan;
    const claims = Array.from(this.#connections, ({ position, end }) => ({ start: position, end }));
    return new RangeSet([...part.received.list(), ...claims]).gaps(version.size);
  }

  nextGap(): ByteRange | undefined {
    const [gap] = this.#unclaimed();
    const { claimBytes, horizon } = this.front();
    if (!gap || gap.start >= horizon) return undefined;
    return { start: gap.start, end: Math.min(gap.end, gap.start + claimBytes) };
  }

  takeOver(source: Source, expectedSpeed: number | null): ByteRange | undefined {
    const { context, version } = this.#plan;
    // Under a limit the speeds say nothing about the servers.
    const bytesPerSecond = context.throttle.limited ? null : expectedSpeed;
    const newcomer = { bytesPerSecond, latencySeconds: source.latencyMs / 1000 };
    const split = version.size >= MIN_HALVED_BYTES && planSplit([...this.#connections], newcomer);
    if (!split) return undefined;
    const { holder } = split;
    const start = Math.max(split.at, holder.position + (this.mayDrop(holder) ? 0 : 1));
    const range = { start, end: holder.end };
    if (start >= holder.end) return undefined;
    holder.end = start;
    if (start === holder.position) holder.abort.abort();
    return range;
  }

  /**
   * An answer that is already flowing is worth more than a request that has brought nothing, so
   * it runs on into the next range. That also carries a server whose ranges do not work.
   */
  runOn(connection: SegmentConnection): void {
    const { end, lastUsable } = connection;
    if (end >= lastUsable) return;
    for (const other of this.#connections) {
      if (other.start !== end || other.hasBytes) continue;
      other.end = other.position;
      other.abort.abort();
    }
    const gap = this.#unclaimed().find(({ start }) => start === end);
    if (gap) connection.end = Math.min(gap.end, lastUsable, end + this.front().claimBytes);
  }
}
