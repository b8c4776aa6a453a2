import type { Both } from '../../../../shared/sync.ts';
import { deferred, unlessAborted } from '../../../base/async/abort.ts';
import { folderPairKey } from './store/folder-pairs.ts';

/** Lets one piece of work at a time change any two folders. */
export class PairLocks {
  readonly #busy = new Map<string, Promise<void>>();
  readonly #endedAt = new Map<string, number>();

  async exclusively<Result>(
    folders: Both<string>,
    signal: AbortSignal,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const key = folderPairKey(folders);
    for (let busy; (busy = this.#busy.get(key));) await unlessAborted(busy, signal);
    const ended = deferred();
    this.#busy.set(key, ended.promise);
    try {
      return await work();
    } finally {
      this.#busy.delete(key);
      this.#endedAt.set(key, Date.now());
      ended.resolve();
    }
  }

  /** When work on them last ended; infinity while it goes on. */
  busyUntil(folders: Both<string>): number {
    const key = folderPairKey(folders);
    return this.#busy.has(key) ? Infinity : (this.#endedAt.get(key) ?? 0);
  }
}

/** For `services.shared`. */
export function createPairLocks(): PairLocks {
  return new PairLocks();
}
