import type { SavedLocation } from '../../../shared/api/locations.ts';
import { call, on } from '../../bridge/call.ts';
import { useLiveQuery, type LiveQuery } from '../../bridge/use-live-query.ts';

const QUERY: LiveQuery<SavedLocation[]> = {
  load: () => call('locations.list', {}),
  watch: (refresh) => on('locations.changed', refresh),
  gapMs: 0,
};

export function useLocations(): SavedLocation[] | undefined {
  return useLiveQuery(QUERY);
}
