import type { ByteRange } from '../../../../../shared/task.ts';

const MIN_CLAIM_BYTES = 1 << 20;
const MAX_CLAIM_BYTES = 16 << 20;

/**
 * A disk without holes fills everything before a write with zeros. There, connections take short
 * claims one after another, so that no write lands far past the first missing byte.
 */
export interface WriteFront {
  /** The longest claim. */
  claimBytes: number;
  /** No claim starts here or later. */
  horizon: number;
}

export const ANYWHERE: WriteFront = { claimBytes: Infinity, horizon: Infinity };

/** Claims grow with the file, so a long download is not slowed by many small requests. */
export function writeFrontOf(received: readonly ByteRange[], connections: number): WriteFront {
  const front = received[0]?.start === 0 ? received[0].end : 0;
  const share = Math.floor(front / (8 * connections));
  const claimBytes = Math.min(MAX_CLAIM_BYTES, Math.max(MIN_CLAIM_BYTES, share));
  return { claimBytes, horizon: front + claimBytes * (connections + 1) };
}
