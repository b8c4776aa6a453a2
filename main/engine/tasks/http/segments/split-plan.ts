/** Below this, with speeds unknown, a second request costs more than it saves. */
export const MIN_HALVED_BYTES = 1 << 20;
const MIN_TAKEN_BYTES = 32 << 10;
const MIN_SAVED_SECONDS = 0.05;

export interface Holder {
  position: number;
  end: number;
  /** Null until it has been measured. */
  bytesPerSecond: number | null;
  /** Since its last byte. */
  silentSeconds: number;
}

export interface Newcomer {
  bytesPerSecond: number | null;
  latencySeconds: number;
}

/**
 * Chooses the range that a free connection should take over, and where to cut it. With speeds
 * unknown or equal, that is half of the largest range. Otherwise it cuts the range that would
 * finish last, so that both parts finish together.
 */
export function planSplit<H extends Holder>(
  holders: readonly H[],
  newcomer: Newcomer,
): { holder: H; at: number } | null {
  let best: { holder: H; at: number; secondsLeft: number } | null = null;
  for (const holder of holders) {
    const left = holder.end - holder.position;
    const secondsLeft = left / Math.max(1, holder.bytesPerSecond ?? newcomer.bytesPerSecond ?? 1);
    const kept = bytesToKeep(left, holder, newcomer);
    if (kept !== null && (!best || secondsLeft > best.secondsLeft)) {
      best = { holder, at: holder.position + kept, secondsLeft };
    }
  }
  return best && { holder: best.holder, at: best.at };
}

function bytesToKeep(left: number, holder: Holder, newcomer: Newcomer): number | null {
  const { bytesPerSecond: speed, silentSeconds } = holder;
  const { bytesPerSecond: otherSpeed, latencySeconds } = newcomer;
  if (speed === null || !otherSpeed) return left >= MIN_HALVED_BYTES ? Math.ceil(left / 2) : null;
  // It has already been silent for longer than the newcomer needs for all of it.
  if (left > 0 && silentSeconds > left / otherSpeed + 3 * latencySeconds + MIN_SAVED_SECONDS)
    return 0;
  const kept = Math.ceil((speed * (left + otherSpeed * latencySeconds)) / (speed + otherSpeed));
  const taken = left - kept;
  if (taken <= 0 || taken < speed * MIN_SAVED_SECONDS) return null;
  // The last few bytes move only to a connection that is much faster.
  if (taken < MIN_TAKEN_BYTES) return otherSpeed > 4 * speed ? 0 : null;
  return kept;
}

export interface Contender<Source> {
  source: Source;
  bytesPerSecond: number | null;
}

/** The slowest connection, if a new one to the rival's source would be well worth its place. */
export function findSlowest<Source, H extends Holder & Contender<Source> & { isSettled: boolean }>(
  holders: readonly H[],
  rival: Contender<Source>,
): H | undefined {
  const speedOf = ({ bytesPerSecond }: Contender<Source>): number => bytesPerSecond ?? 0;
  return holders
    .filter((holder) => {
      // Connections to one server differ by chance far more than servers do.
      const margin = holder.source === rival.source ? 4 : 1.5;
      const hasLongToGo = holder.end - holder.position > speedOf(holder);
      return holder.isSettled && hasLongToGo && speedOf(holder) * margin < speedOf(rival);
    })
    .sort((a, b) => speedOf(a) - speedOf(b))[0];
}
