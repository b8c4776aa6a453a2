import type { SyncAction, SyncTotals } from './sync.ts';

const COUNTED: Record<SyncAction, [done: string, planned: string]> = {
  copy: ['copied', 'to copy'],
  move: ['moved', 'to move'],
  delete: ['deleted', 'to delete'],
  conflict: ['in conflict', 'in conflict'],
  stamp: ['given a new time or mode', 'to give a new time or mode'],
  'make-folder': ['new folders', 'new folders'],
  'remove-folder': ['folders removed', 'folders to remove'],
  problem: ['failed', 'with a problem'],
};

/** For a task's notice and for the command line. */
export function describeTotals(totals: SyncTotals, { planned = false } = {}): string {
  const parts = Object.entries(COUNTED).flatMap(([action, words]) => {
    const count = totals[action as SyncAction];
    const text = words[planned ? 1 : 0];
    return count === 0
      ? []
      : [`${count} ${count === 1 ? text.replace('folders', 'folder') : text}`];
  });
  return parts.length === 0 ? 'Already in sync.' : `${parts.join(', ')}.`;
}
