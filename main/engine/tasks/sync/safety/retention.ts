import { DEFAULT_SETUP, type SyncSetup } from '../../../../../shared/sync.ts';
import type { Retention } from '../store/folder-pairs.ts';

export const DEFAULT_RETENTION: Retention = {
  days: DEFAULT_SETUP.keepVersionsDays,
  maxBytes: null,
  setAt: 0,
};

export interface RetentionSources {
  /** From the sides and from the database. The one that was set last holds. */
  stored: Retention[];
  /** What the user asked for just now. Undefined leaves a value as it is. */
  requested: Partial<Pick<SyncSetup, 'keepVersionsDays' | 'maxVersionsBytes'>>;
  /** The days of the saved pairs of these folders. No command goes below them. */
  savedDays: (number | null)[];
}

/**
 * Safety rule: retention is stored with the versions, not taken from the current command. It gets
 * shorter only when the user asks for that.
 */
export function retentionFor({ stored, requested, savedDays }: RetentionSources): Retention {
  const latest = stored.toSorted((a, b) => b.setAt - a.setAt)[0];
  const { keepVersionsDays = latest?.days, maxVersionsBytes: maxBytes = latest?.maxBytes ?? null } =
    requested;
  const candidates = [keepVersionsDays, ...savedDays].filter((days) => days !== undefined);
  const days =
    candidates.length === 0
      ? DEFAULT_RETENTION.days
      : candidates.reduce((a, b) => (a === null || b === null ? null : Math.max(a, b)));
  if (latest?.days === days && latest.maxBytes === maxBytes) return latest;
  return { days, maxBytes, setAt: Math.max(Date.now(), (latest?.setAt ?? 0) + 1) };
}
