import type { ErrorInfo } from '../../../../../shared/errors.ts';
import {
  otherSide,
  type Both,
  type RowChoice,
  type Side,
  type SyncAction,
  type SyncMode,
  type SyncReason,
} from '../../../../../shared/sync.ts';
import { childPath } from '../../../backends/paths.ts';
import type { NameRules } from '../../../../base/fs/name-rules.ts';
import type { Entry } from '../../../backends/location.ts';
import type { Scope } from '../scan/scope.ts';
import type { Filter } from './filter.ts';

/** What each side has under one name. */
export type EntryPair = Both<Entry | undefined>;

/** All that the planner knows of a side. */
export interface SideTraits extends NameRules {
  setsTimes: boolean;
  timePrecisionMs: number;
  /** Reading it costs little, and a file's time and mode can be set in folder. */
  isLocal: boolean;
  foldsCase: boolean;
  /** Its revisions are real ctimes, which no edit can leave as they were. */
  hasChangeTimes: boolean;
  /** It is older than the baseline, as after a restore, so it never wins a conflict. */
  rolledBack: boolean;
  /** How far most of its times have moved since the last run, as FAT's do in spring and autumn. */
  shiftMs: number;
}

export interface Rules {
  mode: SyncMode;
  byContent: boolean;
  filter: Filter;
  /** The baseline may hold files that the filter now leaves out. */
  filterChanged: boolean;
  sides: Both<SideTraits>;
  /** Every entry was read after this time. */
  scannedAt: number;
  choices: ReadonlyMap<string, RowChoice>;
  /** Of an incremental run: the folders that were scanned. The others are left as they are. */
  scope: Scope | undefined;
  /** Folders that must not be touched, by key, such as the mount point of an unplugged disk. */
  unavailable: ReadonlyMap<string, { side: Side; error: ErrorInfo }>;
}

/** The files of each folder as they were when both sides last had the same, by the folder's key. */
export interface Baseline {
  keys: ReadonlySet<string>;
  get(key: string): Both<string> | undefined;
}

/** A folder of either side or both. They may spell its path differently. */
export interface FolderNode extends EntryPair {
  key: string;
  paths: Both<string>;
  parent: FolderNode | null;
}

export interface Decision {
  /** `agree` records the two entries, `forget` drops their record, and `none` does nothing. */
  action: SyncAction | 'agree' | 'forget' | 'none';
  side: Side;
  reason?: SyncReason | undefined;
  /** What to do instead if the two files turn out to have the same content. */
  ifSame?: 'agree' | 'stamp' | undefined;
}

export interface Step extends Decision, EntryPair {
  folder: FolderNode;
  /** Stands for the name within its folder on both sides. */
  key: string;
  /** Of a deletion: the file as the other side last had it. */
  lost?: Entry | undefined;
  /** Of a deletion: the file is as the baseline has it. */
  intact?: boolean;
  /** The side that changed only the case of the name. With equal content, the step is a move. */
  caseChangedOn?: Side | undefined;
  /** Of a copy that replaces nothing: the target side's earlier file of that name, if any. */
  original?: Entry | undefined;
  /** Of an edit in `two-way`: it took the file back in time, as a restore from a backup does. */
  isOlder?: boolean;
  /** Of a move: the deletion that it replaces. */
  origin?: Step;
  /** Of a step on a folder: that folder. */
  inner?: FolderNode;
  error?: ErrorInfo;
}

/** One name in one folder. */
export type Subject = Pick<Step, 'folder' | 'key' | 'left' | 'right'>;

export interface Plan {
  root: FolderNode;
  steps: Step[];
  /** Folders on both sides that the baseline lacks. */
  newFolders: string[];
  /** Folders that it should no longer hold. */
  goneFolders: string[];
  /** Folders on the right whose time or mode is not that of the left. */
  foldersToStamp: FolderNode[];
  fileCounts: Both<number>;
}

/** Where a step's entry is on a side, or is going to be. */
export function pathOn(step: Subject, side: Side): string {
  return childPath(step.folder.paths[side], (step[side] ?? step[otherSide(side)])?.name ?? '');
}

/** Whether the step is more than bookkeeping. */
export function isChange(step: Step): step is Step & { action: SyncAction } {
  return step.action !== 'agree' && step.action !== 'forget' && step.action !== 'none';
}
