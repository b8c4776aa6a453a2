import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import type { PairDraft, SyncPair } from '../../../../../shared/sync.ts';
import type { Connection } from '../../../core/store/connection.ts';

export function allPairs(sql: Connection): SyncPair[] {
  return sql
    .all<{ id: number; pair: string }>('SELECT id, pair FROM syncPairs ORDER BY id')
    .map(({ id, pair }) => ({ ...(JSON.parse(pair) as PairDraft), id }));
}

export function requirePair(sql: Connection, id: number): SyncPair {
  const pair = allPairs(sql).find((each) => each.id === id);
  if (!pair) throw new SluiceError('unknown-item', msg('sync.unknownPair', { id }));
  return pair;
}

export function storePair(sql: Connection, id: number | undefined, draft: PairDraft): SyncPair {
  const row = [id ?? null, JSON.stringify(draft)];
  return { ...draft, id: sql.write('REPLACE INTO syncPairs VALUES (?, ?)', ...row) };
}

export function deletePair(sql: Connection, id: number): void {
  sql.write('DELETE FROM syncPairs WHERE id = ?', id);
}
