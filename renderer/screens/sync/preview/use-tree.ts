import { useEffect, useState } from 'react';
import type { TreePage, TreeRow, TreeView } from '../../../../shared/sync-views.ts';
import { call } from '../../../bridge/call.ts';
import { showError } from '../../../state/toasts.ts';
import type { LoadRows } from '../paged-grid.tsx';
import type { Choices } from './use-preview.ts';

export interface ShownTree extends Omit<TreePage, 'rows'> {
  /** Row indexes refer to this view, which may lag behind the one that was asked for. */
  view: TreeView;
  load: LoadRows<TreeRow>;
}

/** The engine holds the tree and its overrides. `choices` tells when those have changed. */
export function useTree(
  previewId: string,
  view: TreeView,
  choices: Choices,
): ShownTree | undefined {
  const [earlierChoices] = useState(choices);
  const [shown, setShown] = useState<ShownTree>();
  useEffect(() => {
    // Those made before the user looked at another tab. The engine answers calls in order.
    if (earlierChoices.length > 0)
      call('sync.treeSetChoices', { previewId, choices: earlierChoices }).catch(showError);
  }, [previewId, earlierChoices]);
  useEffect(() => {
    let isWanted = true;
    const load: LoadRows<TreeRow> = async (page) =>
      (await call('sync.treeRows', { previewId, view, ...page })).rows;
    call('sync.treeRows', { previewId, view, offset: 0, limit: 0 }).then(
      (page) => isWanted && setShown({ ...page, view, load }),
      (error: unknown) => isWanted && showError(error),
    );
    return () => void (isWanted = false);
  }, [previewId, view, choices]);
  return shown;
}
