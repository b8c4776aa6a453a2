import type { SyncViewHandlers } from '../../../shared/api/sync-views.ts';
import { openLocation } from '../backends/open.ts';
import type { Services } from '../core/services.ts';
import type { Previews } from '../tasks/sync/previews.ts';
import { requirePair } from '../tasks/sync/store/saved-pairs.ts';

export function viewCalls(
  services: Services,
  previews: Previews,
  signal: AbortSignal,
): SyncViewHandlers {
  return {
    'sync.treeRows': ({ previewId, view, offset, limit }) =>
      previews.tree(previewId).page(view, offset, limit),
    'sync.treeOverride': ({ previewId, view, ranges, override }) =>
      previews.tree(previewId).toggle(view, ranges, override),
    'sync.treeSetChoices': ({ previewId, choices }) => previews.tree(previewId).setChoices(choices),
    'sync.compareFiles': async ({ pairId, files }) => {
      const { setup } = requirePair(services.store.sql, pairId);
      const { compareFiles } = await import('../tasks/sync/compare/compare-files.ts');
      return compareFiles(files, (side) => openLocation(setup[side], services), signal);
    },
  };
}
