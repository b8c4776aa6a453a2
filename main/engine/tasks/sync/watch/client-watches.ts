import type { RunOptions } from '../../../../../shared/api/sync.ts';
import type { SyncSetup } from '../../../../../shared/sync.ts';
import { deferred, unlessAborted, type Deferred } from '../../../../base/async/abort.ts';
import type { Services } from '../../../core/services.ts';

/** A client that stays silent this long has died. If it has not, its next call starts a new watch. */
const SILENCE_MS = 600_000;

interface Watch {
  stop: AbortController;
  runEnded: Deferred<void>;
  ended?: Promise<void>;
}

/** The watches of commands. Each asks its client for a run, and waits to hear that it has ended. */
export class ClientWatches {
  readonly #services: Services;
  readonly #watches = new Map<string, Watch>();

  constructor(services: Services) {
    this.#services = services;
    services.onClose(async () => {
      await Promise.all([...this.#watches.keys()].map((id) => this.stop(id)));
    });
  }

  /** Starts the watch, or lets it go on after a run. */
  async proceed(watchId: string, setup: SyncSetup): Promise<void> {
    const { watchFolders } = await import('./watch-folders.ts');
    const known = this.#watches.get(watchId);
    if (known) return known.runEnded.resolve();
    const watch: Watch = { stop: new AbortController(), runEnded: deferred() };
    const { signal } = watch.stop;
    this.#watches.set(watchId, watch);
    const run = async (options: RunOptions): Promise<void> => {
      watch.runEnded = deferred();
      const timer = setTimeout(() => void this.stop(watchId), SILENCE_MS);
      this.#services.events.emit('sync.watchDue', { watchId, options });
      await unlessAborted(watch.runEnded.promise, signal).finally(() => clearTimeout(timer));
    };
    watch.ended = watchFolders({ setup, run }, this.#services, signal).catch((error: unknown) => {
      if (!signal.aborted) this.#services.log.error('A watch ended unexpectedly.', error);
    });
  }

  async stop(watchId: string): Promise<void> {
    const watch = this.#watches.get(watchId);
    this.#watches.delete(watchId);
    watch?.stop.abort();
    await watch?.ended;
  }
}
