import { lstat, realpath } from 'node:fs/promises';
import { isAbsolute, relative, sep } from 'node:path';
import type { AsyncSubscription, Event } from '@parcel/watcher';
import { SIDES, type SyncSetup } from '../../../../shared/sync.ts';
import { delay, deferred, ignore, onAbort } from '../../concurrency/waiting.ts';
import { OWN_FOLDER } from '../packed-listing.ts';
import { filterOf, type Filter } from '../plan/filter.ts';

/** A burst of changes is over after this long without one, but is not waited out for ever. */
const QUIET_MS = 200;
const MAX_WAIT_MS = 1000;
/** How long after a run the reports of its own writes may still arrive. */
const ECHO_MS = 1000;
/** Linux drops events without a word once its queue is full, so a flood is taken for a loss. */
const FLOOD_EVENTS = 1000;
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
  /** How long ago Sluice last worked in these folders; 0 while it does. */
  idleMs(): number;
}

/** Runs once, and again after every change, until the signal aborts. Runs never overlap. */
export async function watchFolders(work: WatchedWork, signal: AbortSignal): Promise<void> {
  const { setup } = work;
  const filter = await filterOf(setup, work.home);
  const sides = setup.mode === 'two-way' ? SIDES : (['left'] as const);
  const roots = sides.map((side) => setup[side]);
  /** `look` is for what may be no change at all, such as the echo of a run. */
  let due = 'run' as 'run' | 'look' | null;
  let subscriptions: AsyncSubscription[] = [];
  let mustSubscribe = true;
  let lastEventAt = 0;
  let woken = deferred();
  const created: string[] = [];

  function onEvents(root: string, error: Error | null, events: Event[]): void {
    const lost = error !== null || events.length >= FLOOD_EVENTS;
    const seen = lost ? [] : events.filter(({ path }) => !isLeftOut(relative(root, path), filter));
    if (!lost && seen.length === 0) return;
    mustSubscribe ||= lost || seen.some(({ path }) => path === root);
    for (const { type, path } of seen) if (type === 'create') created.push(path);
    const mayBeEcho = setup.mode === 'two-way' && work.idleMs() < ECHO_MS;
    due = lost || mayBeEcho ? (due ?? 'look') : 'run';
    lastEventAt = performance.now();
    woken.resolve();
  }

  async function unsubscribe(): Promise<void> {
    for (const each of subscriptions.splice(0)) await each.unsubscribe().catch(ignore);
  }

  async function subscribe(): Promise<void> {
    await unsubscribe();
    const watcher = (await import('@parcel/watcher')).default;
    const options = { ignore: [OWN_FOLDER] };
    const attempts = await Promise.allSettled(
      roots
        .filter((root) => isAbsolute(root))
        .map(async (root) => {
          const real = await realpath(root);
          return watcher.subscribe(real, (error, events) => onEvents(real, error, events), options);
        }),
    );
    subscriptions = attempts.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
    mustSubscribe = attempts.length > subscriptions.length;
  }

  async function untilDue(): Promise<void> {
    const allWatched = subscriptions.length === roots.length;
    const timer = setTimeout(woken.resolve, allWatched ? SAFETY_LOOK_MS : POLL_MS);
    if (!due) await woken.promise;
    clearTimeout(timer);
    // The disk may have been away and come back, which ends a watch without a word.
    mustSubscribe ||= !due;
    due ??= 'look';
    const latest = performance.now() + MAX_WAIT_MS;
    for (let wait; (wait = Math.min(lastEventAt + QUIET_MS, latest) - performance.now()) > 0;)
      await delay(wait, signal).catch(() => (lastEventAt = 0));
  }

  const stopListening = onAbort(signal, () => woken.resolve());
  try {
    for (let first = true; !signal.aborted; first = false) {
      // On Linux, the folders inside a new folder are not watched until the watch is set anew.
      if (mustSubscribe || (await includesFolder(created.splice(0)))) await subscribe();
      const mustRun = due === 'run';
      due = null;
      woken = deferred();
      if (mustRun || (await work.hasWork())) await work.run();
      // The first run may have made a root.
      if (first && mustSubscribe) due ??= 'look';
      if (!(signal.aborted as boolean)) await untilDue();
    }
  } finally {
    stopListening();
    await unsubscribe();
  }
}

function isLeftOut(path: string, filter: Filter): boolean {
  const names = path.split(sep);
  return names.some((name, depth) => {
    // A link has no size to be filtered by, and matches the patterns that a file does.
    const kind = depth < names.length - 1 ? 'folder' : 'link';
    return name !== '' && filter.excludes(names.slice(0, depth).join('/'), { name, kind, size: 0 });
  });
}

async function includesFolder(paths: string[]): Promise<boolean> {
  if (process.platform !== 'linux') return false;
  for (const path of paths) if ((await lstat(path).catch(ignore))?.isDirectory()) return true;
  return false;
}
