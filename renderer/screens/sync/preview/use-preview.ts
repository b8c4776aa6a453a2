import { useEffect, useState } from 'react';
import { toErrorInfo, type ErrorInfo } from '../../../../shared/errors.ts';
import type { RowChoice, SyncPreview, SyncSetup } from '../../../../shared/sync.ts';
import { call } from '../../../bridge/call.ts';
import { reportFailure } from '../../../state/toasts.ts';

export type Choices = [path: string, choice: RowChoice][];
export const NO_CHOICES: Choices = [];

export interface PreviewRequest {
  setup: SyncSetup;
  reset: boolean;
  choices?: Choices;
}

export type OpenPreview = SyncPreview & { previewId: string };

/**
 * Compares once `request` has stood still for `delayMs`, and is undefined until then. The engine
 * holds the rows for as long as the request stays. `request` must be memoised.
 */
export function usePreview(
  request: PreviewRequest | undefined,
  delayMs = 0,
): OpenPreview | { error: ErrorInfo } | undefined {
  const [latest, setLatest] = useState<{
    request: PreviewRequest;
    outcome: OpenPreview | { error: ErrorInfo };
  }>();
  useEffect(() => {
    if (!request) return;
    const previewId = `window ${Math.random()}`;
    let isOpen = true;
    const timer = setTimeout(() => {
      call('sync.preview', { previewId, ...request }).then(
        (preview) => isOpen && setLatest({ request, outcome: { ...preview, previewId } }),
        (error: unknown) =>
          isOpen && setLatest({ request, outcome: { error: toErrorInfo(error) } }),
      );
    }, delayMs);
    return () => {
      isOpen = false;
      clearTimeout(timer);
      reportFailure(call('sync.closePreview', { previewId }));
    };
  }, [request, delayMs]);
  return latest?.request === request ? latest?.outcome : undefined;
}
