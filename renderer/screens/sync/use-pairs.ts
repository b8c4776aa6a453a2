import type { PairStatus } from '../../../shared/sync.ts';
import { call, on } from '../../bridge/call.ts';
import { useLiveQuery, whenListChanges, type LiveQuery } from '../../bridge/use-live-query.ts';

export function whenSyncChanges(refresh: () => void): () => void {
  return on('sync.changed', refresh);
}

const PAIRS: LiveQuery<PairStatus[]> = {
  load: () => call('sync.pairs', {}),
  // A pair's task can also be paused or resumed in the task list.
  watch(refresh) {
    const stops = [whenSyncChanges(refresh), whenListChanges(refresh)];
    return () => stops.forEach((stop) => stop());
  },
  gapMs: 250,
};

export function usePairs(): PairStatus[] | undefined {
  return useLiveQuery(PAIRS);
}
