import type { ErrorInfo } from './errors.ts';

export const SIDES = ['left', 'right'] as const;
export type Side = (typeof SIDES)[number];
export type Both<Value> = Record<Side, Value>;

export function otherSide(side: Side): Side {
  return side === 'left' ? 'right' : 'left';
}

export function both<Value>(make: (side: Side) => Value): Both<Value> {
  return { left: make('left'), right: make('right') };
}

/** `update` and `mirror` go from left to right. */
export const SYNC_MODES = ['update', 'mirror', 'two-way'] as const;
export type SyncMode = (typeof SYNC_MODES)[number];

export interface SyncFilter {
  /** Lines of a `.gitignore`. */
  exclude: string[];
  /** Paths from the root, with `/` between names. */
  skippedFolders: string[];
  minBytes: number | null;
  maxBytes: number | null;
}

/** Two folders and how to sync them. */
export interface SyncSetup extends Both<string>, SyncFilter {
  mode: SyncMode;
  compare: 'time' | 'content';
  /** Null keeps replaced and deleted files for ever. */
  keepVersionsDays: number | null;
}

export const DEFAULT_SETUP: Omit<SyncSetup, Side> = {
  mode: 'update',
  compare: 'time',
  keepVersionsDays: 30,
  exclude: [],
  skippedFolders: [],
  minBytes: null,
  maxBytes: null,
};

export interface PairDraft {
  name: string;
  setup: SyncSetup;
  /** A cron pattern in local time. */
  schedule: string | null;
  watch: boolean;
}

export interface SyncPair extends PairDraft {
  id: number;
}

export interface PairStatus extends SyncPair {
  /** The pair's unfinished task. */
  task: { id: number; state: 'waiting' | 'running' | 'paused' } | null;
  /** When a run last ended, and why it failed if it did. */
  last: { at: number; error: ErrorInfo | null } | null;
  nextRunAt: number | null;
  conflicts: number;
}

export const SYNC_ACTIONS = [
  'copy',
  'move',
  'delete',
  'conflict',
  'stamp',
  'make-folder',
  'remove-folder',
  'problem',
] as const;
/** `stamp` sets the time and permissions of a file whose content is already right. */
export type SyncAction = (typeof SYNC_ACTIONS)[number];

export type SyncReason =
  | 'new'
  | 'newer'
  | 'changed'
  | 'differs'
  | 'deleted'
  | 'extra'
  | 'renamed'
  | 'both-changed'
  | 'edit-beats-deletion'
  | 'kind-changed'
  | 'same-content'
  | 'chosen'
  | 'undone';

export interface FileFacts {
  kind: 'file' | 'folder' | 'link' | 'other';
  size: number;
  mtimeMs: number;
}

/** One thing that a run will do, or did. */
export interface SyncChange {
  action: SyncAction;
  /** The side that changes. In a conflict, the one whose file gets a new name. */
  side: Side;
  path: string;
  /** Where a moved file was. */
  from?: string | undefined;
  reason?: SyncReason | undefined;
  error?: ErrorInfo | undefined;
}

export interface PlanRow extends SyncChange, Both<FileFacts | null> {
  reversible: boolean;
}

export type SyncTotals = Record<SyncAction | 'bytes', number>;

export function noTotals(): SyncTotals {
  return {
    ...{ copy: 0, move: 0, delete: 0, conflict: 0, stamp: 0 },
    ...{ 'make-folder': 0, 'remove-folder': 0, problem: 0, bytes: 0 },
  };
}

export interface SyncPreview {
  rows: number;
  totals: SyncTotals;
  /** Why a run would stop until its deletions are confirmed. */
  needsConsent: ErrorInfo | null;
}

/** Leave a path alone this time, or let the named side's state of it win. */
export type RowChoice = 'skip' | Side;

/** Runs that found nothing to do are not recorded. */
export interface SyncRun extends Both<string> {
  id: number;
  kind: SyncMode | 'undo';
  state: 'running' | 'done' | 'failed' | 'stopped';
  startedAt: number;
  totals: SyncTotals;
  error: ErrorInfo | null;
  undone: boolean;
}

export function canUndo({ kind, state, undone, totals }: SyncRun): boolean {
  const changed = SYNC_ACTIONS.some((action) => action !== 'problem' && totals[action] > 0);
  return changed && kind !== 'undo' && state !== 'running' && !undone;
}

export interface SyncConflict {
  id: number;
  path: string;
  /** The other edit. Both files are on both sides. */
  copyPath: string;
  /** The side whose edit kept the name. */
  holder: Side;
  edits: Both<FileFacts>;
  foundAt: number;
}

export interface FileVersion {
  side: Side;
  /** The folder in `.sluice/versions/` that holds it. */
  batch: string;
  path: string;
  size: number;
  mtimeMs: number;
  keptAt: number;
}
