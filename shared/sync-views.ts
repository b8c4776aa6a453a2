import type { FileFacts, PlanRow, Side, SyncTotals } from './sync.ts';

/** What the preview can be filtered by: the action that was planned, whatever the user chose. */
export const TREE_FILTERS = [
  'copy-right',
  'copy-left',
  'move',
  'delete',
  'conflict',
  'problem',
  'other',
] as const;
export type TreeFilter = (typeof TREE_FILTERS)[number];

export const OVERRIDES = ['skip', 'reverse'] as const;
/** How the user changed a planned action. */
export type Override = (typeof OVERRIDES)[number];

/** Decides which rows of a preview are shown. */
export interface TreeView {
  search: string;
  /** None means all. */
  filters: TreeFilter[];
  /** Null expands a short list and collapses a long one. */
  expandAll: boolean | null;
  /** Folders that the user expanded or collapsed. */
  expanded: [path: string, isExpanded: boolean][];
}

export interface TreeRow {
  name: string;
  path: string;
  depth: number;
  /** With the override applied. Null for a folder that does not change itself. */
  change: PlanRow | null;
  /** Of a folder: the override that all its shown contents have. */
  override: Override | null;
  can: Record<Override, boolean>;
  /** Of a folder with rows inside. It counts the files that the view shows. */
  folder: {
    isExpanded: boolean;
    totals: SyncTotals;
    skipped: number;
    /** Something inside is overridden, shown or not, so `change` may no longer hold. */
    hasOverrides: boolean;
  } | null;
  /** The index of the folder's row that holds it, or -1. */
  parent: number;
}

export interface TreePage {
  total: number;
  rows: TreeRow[];
  /** How many changes each filter has in the whole preview. */
  counts: Record<TreeFilter, number>;
  /** How many changes the user has overridden. */
  overridden: number;
}

export const COMPARE_LIMITS = {
  textBytes: 2 * 1024 ** 2,
  imageBytes: 16 * 1024 ** 2,
  rows: 2000,
  lineLength: 2000,
};

/** A file of a pair, or with `batch` one of its versions. */
export interface PairFile {
  side: Side;
  path: string;
  batch?: string | undefined;
}

export interface DiffLine {
  number: number;
  text: string;
}

export type DiffRow =
  | { type: 'same' | 'changed'; lines: [DiffLine | null, DiffLine | null] }
  /** Unchanged lines that are left out. */
  | { type: 'gap'; count: number };

export interface TextDiff {
  rows: DiffRow[];
  /** How many lines only the first file has, and only the second. */
  removed: number;
  added: number;
  /** There were more rows than the limit. */
  isTruncated: boolean;
  /** Too many lines differ to align them, so some equal lines are marked as changed. */
  isApproximate: boolean;
}

export interface FileComparison {
  /** Null where there is no such file. */
  files: [FileFacts | null, FileFacts | null];
  /** Byte for byte. False also if the files were too large to read. */
  isIdentical: boolean;
  content:
    | ({ type: 'text' } & TextDiff)
    | { type: 'images'; base64: [string | null, string | null] }
    | { type: 'binary' | 'too-large' | 'not-files' };
}
