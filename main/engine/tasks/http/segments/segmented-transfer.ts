import { hasCode, SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { ByteRange, ConnectionView } from '../../../../../shared/task.ts';
import { deferred, ignore, onAbort } from '../../../../base/async/abort.ts';
import { truncated } from '../../../../base/net/errors.ts';
import { Mismatch } from '../mismatch.ts';
import type { RangeResponse, Source } from '../source.ts';
import { RangeAllocator, type TransferPlan } from './range-allocator.ts';
import { SegmentConnection } from './segment-connection.ts';
import { SegmentWriter, type SegmentOwner } from './segment-writer.ts';
import { SourcePool } from './source-pool.ts';

const REVIEW_INTERVAL_MS = 100;
/** A first answer that later ones contradict is not worth the whole stall timeout. */
const MAX_CONTRADICTED_SILENCE_SECONDS = 3;

const DISK_FAULTS = ['disk-full', 'folder-missing', 'permission-denied', 'io'] as const;

/**
 * Fills the gaps of a partial file over several connections to one or more sources. Later requests
 * may share the work of a first answer that holds the whole file, but they never overrule it.
 */
export class SegmentedTransfer {
  /** What each request delivered. */
  delivered: (ByteRange & { source: Source })[] = [];
  /** Set if later answers contradicted the first, which then brings the whole file by itself. */
  contradiction: Mismatch | undefined;

  readonly #plan: TransferPlan;
  readonly #connections = new Set<SegmentConnection>();
  readonly #pool = new SourcePool(this.#connections);
  readonly #abort = new AbortController();
  readonly #owner: SegmentOwner;
  readonly #ranges: RangeAllocator;
  #candidates = 0;
  #changed = deferred();

  constructor(plan: TransferPlan) {
    this.#plan = plan;
    this.#ranges = new RangeAllocator(plan, this.#connections);
    this.#pool.healthOf(plan.reference);
    this.#owner = {
      context: plan.context,
      part: plan.part,
      size: plan.version.size,
      onClaimEnd: (connection) => this.#ranges.runOn(connection),
      onMismatch: (error) => this.#contradict(error),
    };
  }

  views(): ConnectionView[] {
    return Array.from(this.#connections, (connection) => connection.view());
  }

  /** Lets a mirror in once `prove` resolves. It rejects to end the transfer, or gives false. */
  invite(source: Source, prove: (signal: AbortSignal) => Promise<boolean>): void {
    this.#candidates++;
    void prove(this.#abort.signal)
      .then((proved) => proved && this.#pool.healthOf(source))
      .catch((error: unknown) => this.#abort.abort(error))
      .finally(() => {
        this.#candidates--;
        this.#changed.resolve();
      });
  }

  /** `opening` is an answer already under way from the file's start. */
  async run(opening?: RangeResponse): Promise<void> {
    const { context, part, version, reference } = this.#plan;
    const { signal } = this.#abort;
    const stopFollowing = onAbort(context.signal, (reason) => this.#abort.abort(reason));
    onAbort(signal, (reason) => this.#connections.forEach(({ abort }) => abort.abort(reason)));
    const timer = setInterval(() => this.#changed.resolve(), REVIEW_INTERVAL_MS);
    try {
      if (opening && !signal.aborted) {
        const end = Math.min(opening.end, this.#ranges.front().claimBytes);
        const first = this.#connect(reference, { start: 0, end }, opening);
        if (opening.end === version.size) this.#ranges.first = first;
      }
      while (
        !signal.aborted &&
        (part.received.bytes < version.size || this.#connections.size > 0)
      ) {
        const { promise } = (this.#changed = deferred());
        if (part.received.bytes < version.size) this.#review();
        await promise;
      }
      signal.throwIfAborted();
    } finally {
      stopFollowing();
      this.#abort.abort();
      while (this.#connections.size > 0) await (this.#changed = deferred()).promise;
      clearInterval(timer);
    }
  }

  #review(): void {
    const { context, maxConnections } = this.#plan;
    if (this.contradiction) {
      const silentSeconds = context.throttle.limited ? 0 : this.#ranges.first?.silentSeconds;
      if (!this.#ranges.first || (silentSeconds ?? 0) > MAX_CONTRADICTED_SILENCE_SECONDS)
        throw this.contradiction;
      return;
    }
    // Half the connections are kept for mirrors that are still being checked.
    const limit = Math.max(1, maxConnections - Math.min(this.#candidates, maxConnections >> 1));
    while (this.#connections.size < limit) {
      const best = this.#pool.best();
      const range =
        best &&
        (this.#ranges.nextGap() ?? this.#ranges.takeOver(best.source, this.#pool.speedOf(best)));
      if (!range) break;
      this.#connect(best.source, range);
    }
    const connections = [...this.#connections];
    const isFull = connections.length >= maxConnections;
    if (
      isFull &&
      !context.throttle.limited &&
      !connections.some(({ abort }) => abort.signal.aborted)
    )
      this.#pool
        .laggardAmong(connections.filter((each) => this.#ranges.mayDrop(each)))
        ?.abort.abort();
    if (connections.length === 0 && this.#candidates === 0) this.#pool.throwIfAllFailed();
  }

  /** Throws away what later answers brought, if the first can still bring all of it. */
  #contradict(error: Mismatch): void {
    const { context, part, version } = this.#plan;
    const first = this.#ranges.first;
    if (this.contradiction) return;
    if (!first || first.abort.signal.aborted) return this.#abort.abort(error);
    this.contradiction = error;
    context.log(msg('download.one-connection', { cause: error.template }));
    for (const other of this.#connections) if (other !== first) other.abort.abort();
    this.delivered = [];
    first.end = version.size;
    // Their writes must have reached the disk, or they could land on top of the right bytes.
    first.hold = part.drain().then(() => {
      part.forget({ start: first.position, end: version.size });
      context.setProgress(part.received.bytes, version.size);
    });
    first.hold.catch(ignore);
  }

  #connect(source: Source, range: ByteRange, opening?: RangeResponse): SegmentConnection {
    // Piece hashes check every byte, so they need no overlap.
    const overlapBytes = this.#plan.context.task.spec.pieces ? 0 : source.overlapBytes;
    const connection = new SegmentConnection(source, range, overlapBytes);
    const isSurplus = this.#connections.size > 0;
    this.#connections.add(connection);
    this.#pool.healthOf(source).active++;
    void this.#fetch(connection, isSurplus, opening).then(
      () => this.#ended(connection, undefined),
      (error: unknown) => this.#ended(connection, error),
    );
    return connection;
  }

  async #fetch(connection: SegmentConnection, isSurplus: boolean, opening?: RangeResponse) {
    const { version } = this.#plan;
    const { source, abort, overlapBytes } = connection;
    // Splits made in this turn shorten the range before it is asked for.
    if (!opening) await Promise.resolve();
    const start = Math.max(0, connection.start - overlapBytes);
    const end = Math.min(version.size, Math.max(start + 1, connection.end + overlapBytes));
    const answer =
      opening ?? (await source.fetch({ start, end }, version, abort.signal, isSurplus));
    const stopListening = onAbort(abort.signal, () => answer.body.close());
    connection.answered(answer.end, version.size);
    const writer = new SegmentWriter(connection, start, this.#owner);
    const reached = await writer.write(answer).finally(stopListening);
    if (connection.position < connection.end && reached < answer.end) throw truncated(source.host);
  }

  #ended(connection: SegmentConnection, error: unknown): void {
    const { source, start, position, hasBytes } = connection;
    const health = this.#pool.healthOf(source);
    const isFirst = connection === this.#ranges.first;
    if (isFirst) this.#ranges.first = undefined;
    this.#connections.delete(connection);
    health.active--;
    this.#changed.resolve();
    if (hasBytes && (isFirst || !this.contradiction))
      this.delivered.push({ source, start, end: position });
    if (this.#abort.signal.aborted) return;

    if (connection.abort.signal.aborted) {
      if (!hasBytes) health.refusedMore();
    } else if (error === undefined) {
      health.delivered(connection.speedSoFar());
    } else if (error instanceof Mismatch && this.#castsDoubtOnFile(error, source)) {
      this.#contradict(error);
    } else if (error instanceof SluiceError && !hasCode(error, ...DISK_FAULTS)) {
      const failure = { host: source.host, cause: error.template };
      this.#plan.context.log(msg('download.connection-failed', failure));
      health.failed(error, hasBytes);
    } else {
      this.#abort.abort(error);
    }
  }

  #castsDoubtOnFile({ reason }: Mismatch, source: Source): boolean {
    if (reason !== 'changed') return reason === 'bad-ranges';
    return source === this.#plan.reference || this.delivered.some((span) => span.source === source);
  }
}
