import type { PairStatus } from '../../../shared/sync.ts';
import { call, on } from '../../bridge/call.ts';
import { useLiveQuery, type LiveQuery } from '../../bridge/use-live-query.ts';

export function whenSyncChanges(refresh: () => void): () => void {
  return on('sync.changed', refresh);
}

const PAIRS: LiveQuery<PairStatus[]> = {
  load: () => call('sync.pairs', {}),
  watch: whenSyncChanges,
  gapMs: 100,
};

export function usePairs(): PairStatus[] | undefined {
  return useLiveQuery(PAIRS);
}
