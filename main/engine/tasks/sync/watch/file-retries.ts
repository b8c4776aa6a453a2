import type { Change } from '../store/runs.ts';

const FIRST_WAIT_MS = 1000;
const MAX_WAIT_MS = 60_000;
/** A large file that keeps changing may take up at most a fifth of the time. */
const WAITS_PER_ATTEMPT = 4;

interface Backoff {
  waitMs: number;
  dueAt: number;
}

function backOff(earlier: Backoff | undefined, now: number, attemptMs: number): Backoff {
  const doubled = earlier ? Math.min(earlier.waitMs * 2, MAX_WAIT_MS) : FIRST_WAIT_MS;
  return { waitMs: doubled, dueAt: now + Math.max(doubled, attemptMs * WAITS_PER_ATTEMPT) };
}

/** Decides when a watch tries failed files again, so that they never hold up the others. */
export class FileRetries {
  /** Files that changed while they were being copied, by path. */
  #changing = new Map<string, Backoff>();
  #others: Backoff | undefined;

  /** When a run is due although nothing has changed. */
  get dueAt(): number {
    let dueAt = this.#others?.dueAt ?? Infinity;
    for (const backoff of this.#changing.values()) dueAt = Math.min(dueAt, backoff.dueAt);
    return dueAt;
  }

  /** The files that a run which starts now should not try. */
  postponed(now: number): string[] {
    return [...this.#changing].filter(([, { dueAt }]) => dueAt > now).map(([path]) => path);
  }

  afterRun(failures: Change[], { startedAt, now }: { startedAt: number; now: number }): void {
    const changing = new Map<string, Backoff>();
    let hasOthers = false;
    for (const { action, path, error } of failures) {
      const earlier = this.#changing.get(path);
      if (earlier && earlier.dueAt > startedAt) changing.set(path, earlier);
      else if (action === 'copy' && error?.code === 'source-changed')
        changing.set(path, backOff(earlier, now, now - startedAt));
      else hasOthers ||= error?.retryable === true;
    }
    this.#changing = changing;
    this.#others = hasOthers ? backOff(this.#others, now, now - startedAt) : undefined;
  }
}
