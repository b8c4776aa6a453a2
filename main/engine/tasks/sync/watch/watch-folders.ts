import { lstat, readdir } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import type { RunOptions } from '../../../../../shared/api/sync.ts';
import { SIDES, type SyncSetup } from '../../../../../shared/sync.ts';
import { deferred, delay, ignore, onAbort } from '../../../../base/async/abort.ts';
import type { Services } from '../../../core/services.ts';
import type { Connection } from '../../../core/store/connection.ts';
import { createPairLocks } from '../pair-lock.ts';
import { filterOf } from '../plan/filter.ts';
import { hasWork } from '../prepare-plan.ts';
import { findFolderPair } from '../store/folder-pairs.ts';
import { Runs, type Change } from '../store/runs.ts';
import { FileRetries } from './file-retries.ts';
import { FolderEvents, type FolderEvent } from './folder-events.ts';

/** A burst of changes is over after this long without one, but is not waited out for ever. */
const QUIET_MS = 200;
const MAX_WAIT_MS = 1000;
/** How often to scan in full: watched folders, and those that cannot be watched. */
const FULL_SCAN_MS = 600_000;
const POLL_MS = 30_000;
/** With more changed paths than this, a full scan costs little more. */
const MAX_CHANGED_PATHS = 2000;

export interface WatchedWork {
  setup: SyncSetup;
  /** Resolves when a run that began after the call has ended. */
  run(options: RunOptions): Promise<void>;
  /** Resolves when no run of these folders is waiting or under way. */
  idle?(): Promise<void>;
}

/**
 * The one watch driver, for saved pairs and for the command. It runs once, and again after every
 * change, until the signal aborts. Runs never overlap.
 */
export async function watchFolders(
  work: WatchedWork,
  services: Services,
  signal: AbortSignal,
): Promise<void> {
  const { setup } = work;
  const roots = setup.mode === 'two-way' ? SIDES.map((side) => setup[side]) : [setup.left];
  const local = roots.filter((root) => isAbsolute(root));
  let woken = deferred();
  const filter = await filterOf(setup, services.home);
  const events = new FolderEvents(local, filter, () => woken.resolve());
  const retries = new FileRetries();
  let fullScanAt = performance.now();
  /** What the last run left undone. Undefined if it failed as a whole. */
  let leftOver: string[] | undefined;

  const fullScanDueAt = (): number =>
    fullScanAt + (!events.isBroken && local.length === roots.length ? FULL_SCAN_MS : POLL_MS);

  async function run(changedPaths?: string[]): Promise<void> {
    const startedAt = performance.now();
    await work.run({ trigger: 'watch', changedPaths, postponed: retries.postponed(startedAt) });
    const failures = failuresOfLastRun(services.store.sql, setup);
    const now = performance.now();
    retries.afterRun(failures ?? [], { startedAt, now });
    leftOver = failures?.map(({ path }) => path);
    events.ignoredPaths = new Set(retries.postponed(now));
  }

  async function untilDue(): Promise<void> {
    const dueInMs = Math.min(fullScanDueAt(), retries.dueAt) - performance.now();
    const timer = setTimeout(woken.resolve, Math.max(0, dueInMs) + 1);
    await woken.promise;
    clearTimeout(timer);
    const latest = performance.now() + MAX_WAIT_MS;
    const waitMs = (): number =>
      Math.min(events.lastEventAt + QUIET_MS, latest) - performance.now();
    while (waitMs() > 0 && !signal.aborted) await delay(waitMs(), signal).catch(ignore);
  }

  async function respond(): Promise<void> {
    const taken = events.take();
    const busyUntil = services.shared(createPairLocks).busyUntil(setup);
    const { hasEdit, hasNewTree } = await examine(taken, setup, busyUntil);
    // On Linux, the folders inside a new folder are not watched until it subscribes again. A disk
    // that has been away and is back ends a subscription silently.
    const mustSubscribe =
      events.isBroken ||
      performance.now() >= fullScanDueAt() ||
      (hasNewTree && process.platform === 'linux');
    if (mustSubscribe) await events.subscribe();
    const paths = leftOver && [...new Set([...leftOver, ...taken.map(changedPathOf)])];
    const isFull = mustSubscribe || !paths || paths.length > MAX_CHANGED_PATHS;
    const changedPaths = isFull ? undefined : paths;
    if (!hasEdit && performance.now() < retries.dueAt) {
      await work.idle?.();
      if (await hasWork(setup, { changedPaths }, services, signal)) await run(changedPaths);
    } else await run(changedPaths);
    if (isFull) fullScanAt = performance.now();
  }

  const stopListening = onAbort(signal, () => woken.resolve());
  const releaseWorker = services.workers.keepWarm();
  try {
    await events.subscribe();
    // The first run may make a root that could not be watched yet.
    if (events.isBroken) woken.resolve();
    await run();
    for (await untilDue(); !signal.aborted; await untilDue()) {
      woken = deferred();
      await respond();
    }
  } finally {
    stopListening();
    releaseWorker();
    await events.unsubscribe();
  }
}

/** An event garbles a name that is not UTF-8, so the folder above that name stands for it. */
function changedPathOf({ relativePath }: FolderEvent): string {
  return relativePath.replace(/\/?[^/]*\ufffd.*/s, '');
}

/** Only what changed after the last run is surely no echo of it. The rest calls for a scan first. */
async function examine(events: FolderEvent[], { mode }: SyncSetup, busyUntil: number) {
  const found = { hasEdit: false, hasNewTree: false };
  for (const { path, type } of events) {
    const stats = await lstat(path).catch(ignore);
    found.hasEdit ||= stats ? stats.ctimeMs > busyUntil + 1 : mode === 'mirror';
    found.hasNewTree ||=
      type === 'create' && stats?.isDirectory() === true && (await mayHaveSubfolders(path));
  }
  return found;
}

function mayHaveSubfolders(folder: string): Promise<boolean> {
  return readdir(folder, { withFileTypes: true }).then(
    (entries) => entries.some((entry) => entry.isDirectory()),
    () => true,
  );
}

/** The files that failed. Undefined if the run was stopped, or failed as a whole. */
function failuresOfLastRun(sql: Connection, setup: SyncSetup): Change[] | undefined {
  const pair = findFolderPair(sql, setup);
  if (!pair?.last || pair.last.incomplete) return undefined;
  if (!pair.last.error) return [];
  const runs = new Runs(sql);
  const [run] = runs.list(pair.id, 1);
  if (!run?.reachedEnd) return undefined;
  return runs.changes(run.id, 0, runs.countChanges(run.id)).filter(({ error }) => error);
}
