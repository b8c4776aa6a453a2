import type { UpdateStatus } from '../../../shared/desktop/updates.ts';
import { call, on } from '../../bridge/call.ts';
import { useLiveQuery, type LiveQuery } from '../../bridge/use-live-query.ts';

const STATUS: LiveQuery<UpdateStatus> = {
  load: () => call('updates.status', {}),
  watch: (refresh) => on('updates.changed', refresh),
  gapMs: 100,
};

export function useUpdateStatus(): UpdateStatus | undefined {
  return useLiveQuery(STATUS);
}
