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
  /** The most that each side's versions may take. Null is no limit; undefined keeps the stored one. */
  maxVersionsBytes?: number | null | undefined;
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

/** How the latest run of two folders ended. */
export interface SyncOutcome {
  at: number;
  error: ErrorInfo | null;
  /** Set if the folders are not in sync although nothing failed. */
  incomplete?: 'stopped' | 'undone' | undefined;
}

export interface PairStatus extends SyncPair {
  /** The pair's unfinished task. */
  task: { id: number; state: 'waiting' | 'running' | 'paused' } | null;
  /** The pair's latest task in any state, so that its row in the task list can lead here. */
  lastTaskId: number | null;
  last: SyncOutcome | null;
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

/** What an undo would do. */
export interface UndoPreview {
  rows: number;
  /** `copy` counts the files that come back from versions, and `delete` those that go there. */
  totals: SyncTotals;
  /** Files that were edited after the run, and are left as they are. */
  edited: number;
  /** Of the files that go to versions, those that the other side does not have. */
  onlyCopies: number;
}

/** Skip a path this time, or let the named side win. A folder's choice holds for its contents. */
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
  /** It is an undo that brought a sync's changes back. */
  isRedo?: boolean | undefined;
  /** Changes that were under way when the run was interrupted. `totals` does not count them yet. */
  unconfirmed?: number | undefined;
}

export function hasChanges({ totals, unconfirmed = 0 }: SyncRun): boolean {
  return (
    unconfirmed > 0 || SYNC_ACTIONS.some((action) => action !== 'problem' && totals[action] > 0)
  );
}

export function canUndo(run: SyncRun): boolean {
  return hasChanges(run) && run.state !== 'running' && !run.undone;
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
