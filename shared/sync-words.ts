import { inEnglish, msg, type Message } from './messages/message.ts';
import { SYNC_ACTIONS, type SyncTotals } from './sync.ts';

const COUNT_KEYS = {
  copy: { done: 'copied', planned: 'toCopy' },
  move: { done: 'moved', planned: 'toMove' },
  delete: { done: 'deleted', planned: 'toDelete' },
  conflict: { done: 'conflicts', planned: 'conflicts' },
  stamp: { done: 'stamped', planned: 'toStamp' },
  'make-folder': { done: 'newFolders', planned: 'newFolders' },
  'remove-folder': { done: 'foldersRemoved', planned: 'foldersToRemove' },
  problem: { done: 'failed', planned: 'problems' },
} as const;

export function totalsMessage(totals: SyncTotals, { planned = false } = {}): Message {
  const counts = SYNC_ACTIONS.filter((action) => totals[action] > 0).map((action) =>
    msg(`sync.totals.${COUNT_KEYS[action][planned ? 'planned' : 'done']}`, {
      count: totals[action],
    }),
  );
  return counts.length === 0 ? msg('sync.totals.none') : msg('sync.totals', { counts });
}

export function describeTotals(totals: SyncTotals, options?: { planned: boolean }): string {
  return inEnglish(totalsMessage(totals, options));
}
