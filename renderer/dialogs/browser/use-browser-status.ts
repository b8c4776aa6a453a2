import type { BrowserStatus } from '../../../shared/desktop/browser.ts';
import { call, on } from '../../bridge/call.ts';
import { useLiveQuery, type LiveQuery } from '../../bridge/use-live-query.ts';

const STATUS: LiveQuery<BrowserStatus> = {
  load: () => call('browser.status', {}),
  watch: (refresh) => on('browser.changed', refresh),
  gapMs: 0,
};

export function useBrowserStatus(): BrowserStatus | undefined {
  return useLiveQuery(STATUS);
}
