import { SluiceError } from '../../../../../shared/errors.ts';
import type { Source } from '../source.ts';
import { MirrorHealth } from './mirror-health.ts';
import type { SegmentConnection } from './segment-connection.ts';
import { findSlowest } from './split-plan.ts';

/** The sources of one transfer, ranked by what their connections reach. */
export class SourcePool {
  readonly #sources = new Map<Source, MirrorHealth>();
  readonly #connections: ReadonlySet<SegmentConnection>;

  constructor(connections: ReadonlySet<SegmentConnection>) {
    this.#connections = connections;
  }

  /** Adds the source if it is new. */
  healthOf(source: Source): MirrorHealth {
    const health = this.#sources.get(source) ?? new MirrorHealth(source);
    this.#sources.set(source, health);
    return health;
  }

  /** Each source gets a connection to be measured by; the rest go where one runs fastest. */
  best(): MirrorHealth | undefined {
    const rank = (health: MirrorHealth): number =>
      health.isUntried
        ? Number.MAX_VALUE
        : (this.speedOf(health) ?? Number.MAX_SAFE_INTEGER / (health.active + 1));
    // A transfer's only connection may wait for its host, but a further one may not.
    const mayWait = this.#connections.size === 0;
    return [...this.#sources.values()]
      .filter(({ hasRoom, source }) => hasRoom && (mayWait || source.hasRoom))
      .sort((a, b) => rank(b) - rank(a))[0];
  }

  /** What one more connection to the source can be expected to reach. */
  speedOf({ source, lastSpeed }: MirrorHealth): number | null {
    const speeds = [...this.#connections].flatMap((connection) =>
      connection.source === source ? (connection.bytesPerSecond ?? []) : [],
    );
    if (lastSpeed !== null) speeds.push(lastSpeed);
    return speeds.length > 0 ? Math.max(...speeds) : null;
  }

  /** The candidate whose place should go to a connection that would be much faster. */
  laggardAmong(candidates: SegmentConnection[]): SegmentConnection | undefined {
    const best = this.best();
    if (!best) return undefined;
    const bytesPerSecond = best.isUntried ? Infinity : (this.speedOf(best) ?? 0);
    const slowest = findSlowest(candidates, { source: best.source, bytesPerSecond });
    if (!slowest) return undefined;
    const isRedial = slowest.source === best.source;
    return this.healthOf(slowest.source).allowsDrop(slowest.speedSoFar(), isRedial)
      ? slowest
      : undefined;
  }

  throwIfAllFailed(): void {
    const failures = Array.from(this.#sources.values(), ({ failure }) => failure);
    if (failures.includes(undefined)) return;
    throw failures.find((each) => each instanceof SluiceError && each.retryable) ?? failures[0];
  }
}
