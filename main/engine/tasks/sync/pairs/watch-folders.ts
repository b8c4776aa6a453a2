import { lstat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import type { Event } from '@parcel/watcher';
import { SIDES, type SyncSetup } from '../../../../../shared/sync.ts';
import { deferred, delay, ignore, onAbort } from '../../../../base/async/abort.ts';
import { filterOf } from '../plan/filter.ts';
import { FolderEvents } from './folder-events.ts';

/** A burst of changes is over after this long without one, but is not waited out for ever. */
const QUIET_MS = 200;
const MAX_WAIT_MS = 1000;
/** How often to look anyway: at watched folders, and at those that cannot be watched. */
const SAFETY_LOOK_MS = 600_000;
const POLL_MS = 30_000;

export interface WatchedWork {
  setup: SyncSetup;
  home: string;
  /** Resolves when a run that began after the call has ended. */
  run(): Promise<void>;
  /** Scans, and writes nothing. */
  hasWork(): Promise<boolean>;
  /** When Sluice last worked in these folders; infinity while it does. */
  busyUntil(): number;
}

/** Runs once, and again after every change, until the signal aborts. Runs never overlap. */
export async function watchFolders(work: WatchedWork, signal: AbortSignal): Promise<void> {
  const { setup } = work;
  const roots = setup.mode === 'two-way' ? SIDES.map((side) => setup[side]) : [setup.left];
  const local = roots.filter((root) => isAbsolute(root));
  let woken = deferred();
  const events = new FolderEvents(local, await filterOf(setup, work.home), () => woken.resolve());

  async function untilDue(): Promise<void> {
    const allWatched = !events.isBroken && local.length === roots.length;
    const timer = setTimeout(
      () => {
        // The disk may have been away and come back, which ends a watch without a word.
        events.isBroken = true;
        woken.resolve();
      },
      allWatched ? SAFETY_LOOK_MS : POLL_MS,
    );
    await woken.promise;
    clearTimeout(timer);
    const latest = performance.now() + MAX_WAIT_MS;
    const waitMs = (): number =>
      Math.min(events.lastEventAt + QUIET_MS, latest) - performance.now();
    while (waitMs() > 0 && !signal.aborted) await delay(waitMs(), signal).catch(ignore);
  }

  const stopListening = onAbort(signal, () => woken.resolve());
  try {
    await events.subscribe();
    // The first run may make a root that could not be watched yet.
    if (events.isBroken) woken.resolve();
    await work.run();
    for (await untilDue(); !signal.aborted; await untilDue()) {
      woken = deferred();
      const { hasEdit, hasNewFolder } = await examine(events.take(), work);
      // On Linux, the folders inside a new folder are not watched until the watch is set anew.
      if (events.isBroken || (hasNewFolder && process.platform === 'linux'))
        await events.subscribe();
      if (hasEdit || (await work.hasWork())) await work.run();
    }
  } finally {
    stopListening();
    await events.unsubscribe();
  }
}

/** Only what changed after the last run is surely no echo of it. The rest calls for a scan first. */
async function examine(events: Event[], work: WatchedWork) {
  const found = { hasEdit: false, hasNewFolder: false };
  for (const { path, type } of events) {
    const stats = await lstat(path).catch(ignore);
    found.hasEdit ||= stats ? stats.ctimeMs > work.busyUntil() + 1 : work.setup.mode === 'mirror';
    found.hasNewFolder ||= type === 'create' && stats?.isDirectory() === true;
  }
  return found;
}
