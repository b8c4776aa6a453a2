import { hasCode, messageOf, SluiceError } from '../../../../../shared/errors.ts';
import type { ByteRange, ConnectionView } from '../../../../../shared/task.ts';
import { deferred, onAbort } from '../../../../base/async/abort.ts';
import type { PartFile } from '../../../../base/fs/part-file.ts';
import { RangeSet } from '../../../../base/fs/range-set.ts';
import { truncated } from '../../../../base/net/errors.ts';
import type { DownloadContext } from '../spec.ts';
import { Mismatch, type Validators } from '../../../http/validators.ts';
import { writeBody } from './write-body.ts';
import { SegmentConnection } from './segment-connection.ts';
import { MirrorHealth } from './mirror-health.ts';
import type { Source, RangeResponse } from '../source.ts';
import { findSlowest, MIN_HALVED_BYTES, planSplit } from './split-plan.ts';

const REVIEW_INTERVAL_MS = 100;

export interface TransferPlan {
  context: DownloadContext;
  part: PartFile;
  version: Validators & { size: number };
  /** The source that defines the file. If it changes, the transfer ends. */
  reference: Source;
  maxConnections: number;
}

/** Fills the gaps of a partial file over several connections to one or more sources. */
export class SegmentedTransfer {
  /** What each request delivered. */
  readonly delivered: (ByteRange & { source: Source })[] = [];

  readonly #plan: TransferPlan;
  readonly #standings: MirrorHealth[];
  readonly #connections = new Set<SegmentConnection>();
  readonly #abort = new AbortController();
  #candidates = 0;
  #changed = deferred();

  constructor(plan: TransferPlan) {
    this.#plan = plan;
    this.#standings = [new MirrorHealth(plan.reference)];
  }

  views(): ConnectionView[] {
    return Array.from(this.#connections, (connection) => connection.view());
  }

  /** Lets a mirror in once `prove` resolves. It rejects to end the transfer, or gives false. */
  invite(source: Source, prove: (signal: AbortSignal) => Promise<boolean>): void {
    this.#candidates++;
    void prove(this.#abort.signal)
      .then((proved) => proved && this.#standings.push(new MirrorHealth(source)))
      .catch((error: unknown) => this.#abort.abort(error))
      .finally(() => {
        this.#candidates--;
        this.#changed.resolve();
      });
  }

  /** `opening` is an answer already under way from the file's start. */
  async run(opening?: RangeResponse): Promise<void> {
    const { context, part, version } = this.#plan;
    const { signal } = this.#abort;
    const stopFollowing = onAbort(context.signal, (reason) => this.#abort.abort(reason));
    onAbort(signal, (reason) => this.#connections.forEach(({ abort }) => abort.abort(reason)));
    const timer = setInterval(() => this.#changed.resolve(), REVIEW_INTERVAL_MS);
    try {
      const [reference] = this.#standings;
      if (opening && reference) this.#connect(reference, { start: 0, end: opening.end }, opening);
      while (!signal.aborted && part.received.bytes < version.size) {
        this.#fillConnections();
        this.#dropLaggard();
        this.#throwIfNoSources();
        await (this.#changed = deferred()).promise;
      }
      while (this.#connections.size > 0 && !signal.aborted)
        await (this.#changed = deferred()).promise;
      signal.throwIfAborted();
    } finally {
      stopFollowing();
      this.#abort.abort();
      while (this.#connections.size > 0) await (this.#changed = deferred()).promise;
      clearInterval(timer);
    }
  }

  #throwIfNoSources(): void {
    const failures = this.#standings.map(({ failure }) => failure);
    if (this.#connections.size > 0 || this.#candidates > 0 || failures.includes(undefined)) return;
    throw (
      failures.find((failure) => failure instanceof SluiceError && failure.retryable) ?? failures[0]
    );
  }

  #fillConnections(): void {
    // Half the connections are kept for mirrors that are still being checked.
    const { maxConnections } = this.#plan;
    const limit = Math.max(1, maxConnections - Math.min(this.#candidates, maxConnections >> 1));
    while (this.#connections.size < limit) {
      const standing = this.#bestSource();
      const range = standing && (this.#unclaimed()[0] ?? this.#takeOver(standing));
      if (!range) return;
      this.#connect(standing, range);
    }
  }

  /** Makes room for a connection that should be much faster than the slowest. */
  #dropLaggard(): void {
    const connections = [...this.#connections];
    const best = this.#bestSource();
    const isFull = connections.length >= this.#plan.maxConnections;
    if (!best || !isFull || this.#plan.context.throttle.limited) return;
    if (connections.some(({ abort }) => abort.signal.aborted)) return;
    const speed = best.isUntried ? Infinity : (this.#speedOf(best) ?? 0);
    const laggard = findSlowest(connections, { source: best.source, bytesPerSecond: speed });
    const standing = this.#standings.find(({ source }) => source === laggard?.source);
    if (laggard && standing?.allowsDrop(laggard.speedSoFar(), standing === best))
      laggard.abort.abort();
  }

  /** Each source gets a connection to be measured by; the rest go where one runs fastest. */
  #bestSource(): MirrorHealth | undefined {
    const rank = (standing: MirrorHealth): number =>
      standing.isUntried
        ? Number.MAX_VALUE
        : (this.#speedOf(standing) ?? Number.MAX_SAFE_INTEGER / (standing.active + 1));
    return this.#standings.filter(({ hasRoom }) => hasRoom).sort((a, b) => rank(b) - rank(a))[0];
  }

  /** What one more connection to the source can be expected to reach. */
  #speedOf({ source, lastSpeed }: MirrorHealth): number | null {
    const speeds = [...this.#connections].flatMap((connection) =>
      connection.source === source ? (connection.bytesPerSecond ?? []) : [],
    );
    if (lastSpeed !== null) speeds.push(lastSpeed);
    return speeds.length > 0 ? Math.max(...speeds) : null;
  }

  #unclaimed(): ByteRange[] {
    const { part, version } = this.#plan;
    const claims = Array.from(this.#connections, ({ position, end }) => ({ start: position, end }));
    return new RangeSet([...part.received.list(), ...claims]).gaps(version.size);
  }

  #takeOver(standing: MirrorHealth): ByteRange | undefined {
    const { context, version } = this.#plan;
    // Under a limit the speeds say nothing about the servers.
    const bytesPerSecond = context.throttle.limited ? null : this.#speedOf(standing);
    const newcomer = { bytesPerSecond, latencySeconds: standing.source.latencyMs / 1000 };
    const split = version.size >= MIN_HALVED_BYTES && planSplit([...this.#connections], newcomer);
    if (!split) return undefined;
    const range = { start: split.at, end: split.holder.end };
    split.holder.end = split.at;
    if (split.at === split.holder.position) split.holder.abort.abort();
    return range;
  }

  /**
   * An answer that is already flowing is worth more than a request that has brought nothing, so
   * it runs on into the next range. That also carries a server whose ranges do not work.
   */
  #runOn(connection: SegmentConnection): void {
    const { position, answerEnd } = connection;
    if (position >= answerEnd) return;
    for (const other of this.#connections) {
      if (other === connection || other.start !== position || other.hasBytes) continue;
      other.end = other.position;
      other.abort.abort();
    }
    const gap = this.#unclaimed().find(({ start }) => start === position);
    if (gap) connection.end = Math.min(gap.end, answerEnd);
  }

  #connect(standing: MirrorHealth, range: ByteRange, opening?: RangeResponse): void {
    const connection = new SegmentConnection(standing.source, range, (self) => this.#runOn(self));
    this.#connections.add(connection);
    standing.active++;
    void this.#fetch(connection, opening).then(
      () => this.#ended(standing, connection, undefined),
      (error: unknown) => this.#ended(standing, connection, error),
    );
  }

  async #fetch(connection: SegmentConnection, opening?: RangeResponse): Promise<void> {
    const { context, part, version } = this.#plan;
    const { source, start, abort } = connection;
    // Splits made in this turn shorten the range before it is asked for.
    if (!opening) await Promise.resolve();
    const { body, end } =
      opening ??
      (await source.fetch(
        { start, end: Math.max(start + 1, connection.end) },
        version,
        abort.signal,
      ));
    const stopListening = onAbort(abort.signal, () => body.close());
    connection.answerEnd = end;
    connection.end = Math.min(connection.end, end);
    const leftOver = await writeBody(body, connection, part, context, abort.signal).finally(
      stopListening,
    );
    // More bytes than the range has cannot have been that range.
    if (connection.position + leftOver > end) this.#abort.abort(new Mismatch('no-ranges'));
    if (connection.position < connection.end) throw truncated(source.host);
  }

  #ended(standing: MirrorHealth, connection: SegmentConnection, error: unknown): void {
    const { source, start, position, hasBytes } = connection;
    this.#connections.delete(connection);
    standing.active--;
    this.#changed.resolve();
    if (hasBytes) this.delivered.push({ source, start, end: position });
    if (this.#abort.signal.aborted) return;

    if (connection.abort.signal.aborted) {
      if (!hasBytes) standing.refusedMore();
    } else if (error === undefined) {
      standing.delivered(connection.speedSoFar());
    } else if (this.#isFatal(error, source)) {
      this.#abort.abort(error);
    } else {
      this.#plan.context.log(`A connection to ${source.host} failed: ${messageOf(error)}`);
      standing.failed(error, hasBytes);
    }
  }

  #isFatal(error: unknown, source: Source): boolean {
    if (error instanceof Mismatch) {
      return (
        error.reason === 'changed' &&
        (source === this.#plan.reference || this.delivered.some((span) => span.source === source))
      );
    }
    return (
      !(error instanceof SluiceError) ||
      hasCode(error, 'disk-full', 'folder-missing', 'permission-denied', 'io')
    );
  }
}
