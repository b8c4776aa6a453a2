import { deferred, unlessAborted, type Deferred } from '../../base/async/abort.ts';

/** A learned limit grows by one this often, in case the refusal had another cause. */
const LIMIT_STEP_MS = 15_000;
const REAL_REFUSAL_MEMORY_MS = 60_000;

/** One request, from its sending to the end of its body. */
export interface Slot {
  /** Resolves when the answer has come, or the request has ended without one. */
  readonly answered: Deferred<void>;
  isServed: boolean;
  /** A short body arrives with its head, so it says nothing about what the host serves at once. */
  isStreaming: boolean;
}

interface Waiter {
  ceiling: number;
  admit(slot: Slot | undefined): void;
}

/** The requests that all tasks have open to one host, and how many the host allows. */
export class HostLoad {
  readonly slots = new Set<Slot>();
  lastServedAt = -Infinity;

  readonly #waiters = new Set<Waiter>();
  readonly #realRefusals = new Map<string, number>();
  #learned = { limit: Infinity, at: 0 };
  #mostStreams = 0;

  get limit(): number {
    return this.#learned.limit + Math.floor((performance.now() - this.#learned.at) / LIMIT_STEP_MS);
  }

  get hasRoom(): boolean {
    return this.slots.size < this.limit;
  }

  get isIdle(): boolean {
    return this.slots.size + this.#waiters.size === 0;
  }

  learnLimit(limit: number): void {
    if (limit <= this.limit) this.#learned = { limit, at: performance.now() };
  }

  /** Whether the host has clearly served more at once than this supposed limit. */
  disproves(limit: number): boolean {
    return this.limit > limit && this.#mostStreams > limit + 1;
  }

  /** Notes a kind of refusal that had nothing to do with the number of connections. */
  noteRealRefusal(kind: string): void {
    this.#realRefusals.set(kind, performance.now() + REAL_REFUSAL_MEMORY_MS);
  }

  isRealRefusal(kind: string): boolean {
    return this.limit === Infinity && (this.#realRefusals.get(kind) ?? 0) > performance.now();
  }

  take(): Slot {
    const slot = { answered: deferred(), isServed: false, isStreaming: false };
    this.slots.add(slot);
    return slot;
  }

  /** Waits until fewer than `ceiling` are open. Undefined if the host disproves that ceiling. */
  async waitForSlot(ceiling: number, signal: AbortSignal): Promise<Slot | undefined> {
    const { promise, resolve: admit } = deferred<Slot | undefined>();
    const waiter = { ceiling, admit };
    this.#waiters.add(waiter);
    this.#admitWaiters();
    // The limit grows with time, and not only when a request ends.
    const timer = setInterval(() => this.#admitWaiters(), LIMIT_STEP_MS);
    try {
      return await unlessAborted(promise, signal);
    } catch (error) {
      this.#waiters.delete(waiter);
      void promise.then((slot) => slot && this.release(slot));
      throw error;
    } finally {
      clearInterval(timer);
    }
  }

  markServed(slot: Slot, isStreaming: boolean): void {
    Object.assign(slot, { isServed: true, isStreaming });
    slot.answered.resolve();
    if (!isStreaming) return;
    const streams = [...this.slots].filter((each) => each.isStreaming).length;
    this.#mostStreams = Math.max(this.#mostStreams, streams);
    this.#admitWaiters();
  }

  /** May be called twice. */
  release(slot: Slot): void {
    if (!this.slots.delete(slot)) return;
    if (slot.isServed) this.lastServedAt = performance.now();
    slot.answered.resolve();
    this.#admitWaiters();
  }

  #admitWaiters(): void {
    for (const waiter of this.#waiters) {
      const isDisproved = this.disproves(waiter.ceiling);
      if (!isDisproved && this.slots.size >= Math.min(waiter.ceiling, this.limit)) continue;
      this.#waiters.delete(waiter);
      waiter.admit(isDisproved ? undefined : this.take());
    }
  }
}
