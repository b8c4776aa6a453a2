import { z } from 'zod';
import { SIDES, type RowChoice } from '../sync.ts';
import { OVERRIDES, TREE_FILTERS, type FileComparison, type TreePage } from '../sync-views.ts';
import { idSchema, takes, type Handlers } from './method.ts';

const previewId = z.string().max(100);
const index = z.int().min(0);
const view = z.strictObject({
  search: z.string().max(1000),
  filters: z.array(z.enum(TREE_FILTERS)),
  expandAll: z.boolean().nullable(),
  expanded: z.array(z.tuple([z.string(), z.boolean()])),
});
const pairFile = z.strictObject({
  side: z.enum(SIDES),
  path: z.string(),
  batch: z.string().optional(),
});

/** What the sync screen shows. The tree is that of an open `sync.preview`. Nothing here writes. */
export const syncViewMethods = {
  'sync.treeRows': takes(
    z.strictObject({ previewId, view, offset: index, limit: index.max(5000) }),
  ).returns<TreePage>(),
  /**
   * Toggles an override for ranges of rows, ends included. A folder stands for what the view shows
   * in it. Returns all overrides so far, as the `choices` of a run.
   */
  'sync.treeOverride': takes(
    z.strictObject({
      previewId,
      view,
      ranges: z.array(z.tuple([index, index])).max(10_000),
      override: z.enum(OVERRIDES),
    }),
  ).returns<[string, RowChoice][]>(),
  /** Replaces all overrides by those that the choices stand for. */
  'sync.treeSetChoices': takes(
    z.strictObject({
      previewId,
      choices: z.array(z.tuple([z.string(), z.enum(['skip', ...SIDES])])),
    }),
  ).returns(),
  /** Reads two files of a saved pair. It follows no link and reads nothing outside the pair. */
  'sync.compareFiles': takes(
    z.strictObject({ pairId: idSchema, files: z.tuple([pairFile, pairFile]) }),
  ).returns<FileComparison>(),
};

export type SyncViewHandlers = Handlers<typeof syncViewMethods>;
