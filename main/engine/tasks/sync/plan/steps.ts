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
import type { Entry } from '../../../backends/location.ts';
import type { Filter } from './filter.ts';

/** What each side has under one name. */
export type EntryPair = Both<Entry | undefined>;

/** All that the planner knows of a side. */
export interface SideTraits {
  setsTimes: boolean;
  timePrecisionMs: number;
  /** Reading it costs little, and a file's time and mode can be set in place. */
  isLocal: boolean;
  foldsCase: boolean;
  /** It holds only names that Windows can. */
  windowsNames: boolean;
  /** How far most of its times have moved since the last run, as FAT's do in spring and autumn. */
  shiftMs: number;
}

export interface Rules {
  mode: SyncMode;
  byContent: boolean;
  filter: Filter;
  /** The agreed state may hold files that the filter now leaves out. */
  filterChanged: boolean;
  sides: Both<SideTraits>;
  /** Every entry was looked at after this time. */
  lookedAt: number;
  choices: ReadonlyMap<string, RowChoice>;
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
  place: FolderNode;
  /** Stands for the name within its folder on both sides. */
  key: string;
  /** Of a deletion: the file as the other side last had it. */
  lost?: Entry | undefined;
  /** Of a deletion: the file is as it was when the sides last agreed. */
  intact?: boolean;
  /** Of a move: the deletion that it replaces. */
  origin?: Step;
  /** Of a step on a folder: that folder. */
  inner?: FolderNode;
  error?: ErrorInfo;
}

/** One name in one folder. */
export type Subject = Pick<Step, 'place' | 'key' | 'left' | 'right'>;

export interface Plan {
  root: FolderNode;
  steps: Step[];
  /** Folders on both sides that the agreed state lacks. */
  newFolders: string[];
  /** Folders that it should no longer hold. */
  goneFolders: string[];
  /** Folders on the right whose time or mode is not that of the left. */
  misstamped: FolderNode[];
  fileCounts: Both<number>;
}

/** Where a step's entry is on a side, or is going to be. */
export function pathOn(step: Subject, side: Side): string {
  return childPath(step.place.paths[side], (step[side] ?? step[otherSide(side)])?.name ?? '');
}

/** Whether the step is more than bookkeeping. */
export function isChange(step: Step): step is Step & { action: SyncAction } {
  return step.action !== 'agree' && step.action !== 'forget' && step.action !== 'none';
}
