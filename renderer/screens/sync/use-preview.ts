import { useEffect, useState } from 'react';
import { toErrorInfo, type ErrorInfo } from '../../../shared/errors.ts';
import type { PlanRow, SyncPreview, SyncSetup } from '../../../shared/sync.ts';
import { call } from '../../bridge/call.ts';
import { reportFailure } from '../../state/toasts.ts';
import type { LoadRows } from './paged-grid.tsx';

export type PreviewOutcome = (SyncPreview & { load: LoadRows<PlanRow> }) | { error: ErrorInfo };

/** Compares once, and is undefined meanwhile. The engine holds the rows until it is unmounted. */
export function usePreview(setup: SyncSetup, reset: boolean): PreviewOutcome | undefined {
  const [request] = useState({ setup, reset });
  const [outcome, setOutcome] = useState<PreviewOutcome>();
  useEffect(() => {
    const previewId = `window ${Math.random()}`;
    const load: LoadRows<PlanRow> = (page) => call('sync.previewRows', { previewId, ...page });
    let isOpen = true;
    call('sync.preview', { previewId, ...request }).then(
      (preview) => isOpen && setOutcome({ ...preview, load }),
      (error: unknown) => isOpen && setOutcome({ error: toErrorInfo(error) }),
    );
    return () => {
      isOpen = false;
      reportFailure(call('sync.closePreview', { previewId }));
    };
  }, [request]);
  return outcome;
}
