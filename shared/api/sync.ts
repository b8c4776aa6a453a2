import { z } from 'zod';
import {
  SIDES,
  SYNC_MODES,
  type FileVersion,
  type PairStatus,
  type PlanRow,
  type SyncChange,
  type SyncConflict,
  type SyncPair,
  type SyncPreview,
  type SyncRun,
  type UndoPreview,
} from '../sync.ts';
import { idSchema, noParams, takes, type Handlers } from './method.ts';
import { submissionSchema, type Added } from './submission.ts';

const page = { offset: z.int().min(0), limit: z.int().min(0).max(5000) };
const folders = { left: z.string(), right: z.string() };
const previewId = z.string().max(100);
const watchId = z.string().max(100);
const byteCount = z.number().min(0).nullable();

const setupSchema = z.strictObject({
  ...folders,
  mode: z.enum(SYNC_MODES),
  compare: z.enum(['time', 'content']),
  keepVersionsDays: z.int().min(1).max(36_500).nullable(),
  maxVersionsBytes: byteCount.optional(),
  exclude: z.array(z.string().max(1000)).max(10_000),
  skippedFolders: z.array(z.string()),
  minBytes: byteCount,
  maxBytes: byteCount,
});

const runOptionsSchema = z.strictObject({
  allowMassDelete: z.boolean().optional(),
  /** Forgets the baseline, and so accepts a root that has been replaced. */
  reset: z.boolean().optional(),
  choices: z.array(z.tuple([z.string(), z.enum(['skip', ...SIDES])])).optional(),
  /** Copies files back to the side that lost them, instead of deleting them on the other. */
  copyBack: z.boolean().optional(),
  /** The user named no retention for this run, so the one stored with the versions holds. */
  useStoredRetention: z.boolean().optional(),
  /** What started the run, if not the user. */
  trigger: z.enum(['watch', 'schedule']).optional(),
  /** Makes the run incremental: it scans these paths, and the folders that lead to them. */
  changedPaths: z.array(z.string()).optional(),
  /** Files that keep changing. The run reports them without trying to copy them. */
  postponed: z.array(z.string()).optional(),
});
export type RunOptions = z.infer<typeof runOptionsSchema>;

/**
 * State, history, conflicts and versions belong to two folders, whichever pair or command synced
 * them and in whichever order they are named.
 */
export const syncMethods = {
  'sync.pairs': takes(noParams).returns<PairStatus[]>(),
  /** Without an id it adds a pair. */
  'sync.savePair': takes(
    z.strictObject({
      id: idSchema.optional(),
      name: z.string().trim().min(1).max(100),
      setup: setupSchema,
      schedule: z.string().max(200).nullable(),
      watch: z.boolean(),
    }),
  ).returns<SyncPair>(),
  /** Leaves both folders as they are. */
  'sync.removePair': takes(z.strictObject({ id: idSchema })).returns(),
  /** Runs a pair now. If it is running, it runs once more afterwards. */
  'sync.runPair': takes(runOptionsSchema.extend({ id: idSchema })).returns(),
  /** Adds one run as a task. */
  'sync.add': takes(
    submissionSchema.extend({ setup: setupSchema, options: runOptionsSchema }),
  ).returns<Added>(),

  /** Writes nothing. The caller picks the id, so that it can close a preview that is still slow. */
  'sync.preview': takes(
    runOptionsSchema
      .pick({ reset: true, choices: true, copyBack: true })
      .extend({ previewId, setup: setupSchema }),
  ).returns<SyncPreview>(),
  /** Writes nothing. With a `previewId`, the rows are held for `sync.previewRows`. */
  'sync.previewUndo': takes(
    z.strictObject({ runId: idSchema, previewId: previewId.optional() }),
  ).returns<UndoPreview>(),
  'sync.previewRows': takes(z.strictObject({ previewId, ...page })).returns<PlanRow[]>(),
  'sync.closePreview': takes(z.strictObject({ previewId })).returns(),
  /** Scans, writes nothing, and says whether a run is worth starting. */
  'sync.hasWork': takes(z.strictObject({ setup: setupSchema })).returns<boolean>(),
  /**
   * Starts a watch, or tells it that the caller's last run has ended. `sync.watchDue` then asks for
   * one run. The caller adds each run itself, so a client that dies causes no more of them.
   */
  'sync.watch': takes(z.strictObject({ watchId, setup: setupSchema })).returns(),
  'sync.unwatch': takes(z.strictObject({ watchId })).returns(),
  /** The names of the folders in `path` on either side. */
  'sync.subfolders': takes(z.strictObject({ ...folders, path: z.string() })).returns<string[]>(),

  /** Newest first. Without folders, the runs of all. */
  'sync.runs': takes(z.strictObject({ folders: z.strictObject(folders).optional() })).returns<
    SyncRun[]
  >(),
  'sync.runChanges': takes(z.strictObject({ runId: idSchema, ...page })).returns<{
    total: number;
    changes: SyncChange[];
  }>(),
  /** Adds a task that takes a run back. That run may itself be an undo. */
  'sync.undo': takes(submissionSchema.extend({ runId: idSchema })).returns<Added>(),

  'sync.conflicts': takes(z.strictObject(folders)).returns<SyncConflict[]>(),
  /** The edit that is not kept goes to versions. */
  'sync.resolve': takes(
    z.strictObject({ ...folders, id: idSchema, keep: z.enum([...SIDES, 'both']) }),
  ).returns(),

  /** Newest first: those whose path contains `search`. */
  'sync.versions': takes(z.strictObject({ ...folders, search: z.string(), ...page })).returns<{
    total: number;
    versions: FileVersion[];
  }>(),
  /** Copies a version to where it was. What is there now becomes a version itself. */
  'sync.restore': takes(
    z.strictObject({ ...folders, side: z.enum(SIDES), batch: z.string(), path: z.string() }),
  ).returns(),
};

export type SyncHandlers = Handlers<typeof syncMethods>;

export interface SyncEvents {
  /** A pair, its task, or the history, conflicts or versions of some folders changed. */
  'sync.changed': Record<string, never>;
  'sync.watchDue': { watchId: string; options: RunOptions };
}
