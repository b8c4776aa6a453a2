import type { SecretProtection } from '../../../shared/api/access.ts';
import { call, on } from '../../bridge/call.ts';
import { useLiveQuery, type LiveQuery } from '../../bridge/use-live-query.ts';

const PROTECTION: LiveQuery<SecretProtection> = {
  load: () => call('access.protection', {}),
  watch: (refresh) => on('access.loginsChanged', refresh),
  gapMs: 1000,
};

export function useProtection(): SecretProtection['by'] | undefined {
  return useLiveQuery(PROTECTION)?.by;
}
