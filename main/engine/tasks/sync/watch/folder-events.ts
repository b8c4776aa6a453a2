import { realpath } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import type { AsyncSubscription, Event } from '@parcel/watcher';
import { ignore } from '../../../../base/async/abort.ts';
import { SLUICE_FOLDER } from '../../../../base/fs/system-folders.ts';
import type { Filter } from '../plan/filter.ts';

/** Linux drops events silently once its queue is full, so a flood is taken for a loss. */
const FLOOD_EVENTS = 1000;

export interface FolderEvent extends Event {
  /** From the root, with `/` between names. */
  relativePath: string;
}

/** Collects the system's change events for some local folders. */
export class FolderEvents {
  /** It is not subscribed, or may have lost events and must subscribe again. */
  isBroken = true;
  lastEventAt = -Infinity;
  /** Events for these paths are dropped. */
  ignoredPaths: ReadonlySet<string> = new Set();

  readonly #roots: string[];
  readonly #filter: Filter;
  readonly #onEvent: () => void;
  #subscriptions: AsyncSubscription[] = [];
  #events: FolderEvent[] = [];

  constructor(roots: string[], filter: Filter, onEvent: () => void) {
    this.#roots = roots;
    this.#filter = filter;
    this.#onEvent = onEvent;
  }

  /** The events since the last call. After a loss there may be none. */
  take(): FolderEvent[] {
    return this.#events.splice(0);
  }

  async subscribe(): Promise<void> {
    await this.unsubscribe();
    this.isBroken = false;
    for (const root of this.#roots) {
      try {
        const { default: watcher } = await import('@parcel/watcher');
        const real = await realpath(root);
        const listener = (error: Error | null, events: Event[]) => this.#add(real, error, events);
        this.#subscriptions.push(
          await watcher.subscribe(real, listener, { ignore: [SLUICE_FOLDER] }),
        );
      } catch {
        // It is missing, or the system has no watches left. Scanning finds the changes all the same.
        this.isBroken = true;
      }
    }
  }

  async unsubscribe(): Promise<void> {
    for (const each of this.#subscriptions.splice(0)) await each.unsubscribe().catch(ignore);
  }

  #add(root: string, error: Error | null, events: Event[]): void {
    const lost = error !== null || this.#events.length + events.length >= FLOOD_EVENTS;
    const seen = (lost ? [] : events)
      .map((event) => ({ ...event, relativePath: relative(root, event.path).replaceAll(sep, '/') }))
      .filter(({ relativePath }) => !this.#isIgnored(relativePath));
    if (!lost && seen.length === 0) return;
    this.isBroken ||= lost || seen.some(({ path, type }) => path === root && type === 'delete');
    this.#events.push(...seen);
    this.lastEventAt = performance.now();
    this.#onEvent();
  }

  #isIgnored(path: string): boolean {
    if (this.ignoredPaths.has(path)) return true;
    const names = path.split('/');
    return names.some((name, depth) => {
      // A link has no size to be filtered by, and matches the patterns that a file does.
      const entry = { name, kind: depth < names.length - 1 ? 'folder' : 'link', size: 0 } as const;
      return name !== '' && this.#filter.excludes(names.slice(0, depth).join('/'), entry);
    });
  }
}
