import type { ErrorInfo } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import { otherSide, SIDES, type Both, type SyncSetup } from '../../../../../shared/sync.ts';
import type { RecentDeletions } from '../store/folder-pairs.ts';
import { problem } from './file-error.ts';

const MANY_FILES = 10;
/** Deletions with a longer break between them are not added up. */
const BREAK_MS = 3_600_000;

export interface SideCounts {
  files: number;
  deletions: number;
  isEmpty: boolean;
  recent: RecentDeletions | undefined;
}

/** What earlier runs of a watch deleted, unless that is too long ago. */
function stillCounted({ files, recent }: SideCounts, now: number): RecentDeletions {
  const counts = recent && (recent.expiresAt ?? Infinity) > now && recent.peak > files;
  return counts ? recent : { peak: files, deleted: 0, expiresAt: now };
}

/** Why a plan must not be carried out until the user has confirmed it. */
export function needsConfirmation(
  setup: SyncSetup,
  counts: Both<SideCounts>,
  { hadFiles, now }: { hadFiles: boolean; now: number },
): ErrorInfo | null {
  for (const side of setup.mode === 'two-way' ? SIDES : (['left'] as const)) {
    const other = counts[otherSide(side)];
    if (counts[side].isEmpty && !other.isEmpty && (hadFiles || other.deletions > 0))
      return problem('mass-delete', msg('sync.massDelete.empty', { folder: setup[side] }));
  }
  for (const side of SIDES) {
    const { files, deletions: count } = counts[side];
    const { peak: total, deleted } = stillCounted(counts[side], now);
    // Files that only came and went, as in a build, leave the side as large as it was.
    const earlier = Math.min(deleted, total - files);
    if (count === 0 || earlier + count <= Math.max(MANY_FILES, total / 2)) continue;
    const params = { count, total, folder: setup[side] };
    return problem(
      'mass-delete',
      earlier > 0
        ? msg('sync.massDelete.gradual', { ...params, earlier })
        : msg('sync.massDelete.many', params),
    );
  }
  return null;
}

/** What to remember of one side for the next run. */
export function recentDeletionsAfter(
  counts: SideCounts,
  run: 'refused' | 'confirmed' | 'watched' | 'other',
  now: number,
): RecentDeletions | undefined {
  const { peak, deleted, expiresAt } = stillCounted(counts, now);
  if (run === 'confirmed' || (deleted === 0 && run !== 'watched')) return undefined;
  // Waiting must not stand in for a confirmation.
  if (run === 'refused') return { peak, deleted, expiresAt: null };
  if (counts.deletions > 0)
    return { peak, deleted: deleted + counts.deletions, expiresAt: now + BREAK_MS };
  return deleted > 0 ? { peak, deleted, expiresAt: expiresAt ?? now + BREAK_MS } : undefined;
}
