import { deferred, unlessAborted, type Deferred } from '../../base/async/abort.ts';

/** A learned limit grows by 1, 2, 4 and so on this often, in case the refusal had another cause. */
const LIMIT_STEP_MS = 15_000;
/** An answer that the host has finished may still be in our buffers, but seldom for this long. */
const STEADY_AFTER_MS = 2000;
const FORGOTTEN_AFTER_STEPS = 8;
const REAL_REFUSAL_MEMORY_MS = 60_000;

/** One request, from its sending to the end of its body. */
export interface Slot {
  /** Resolves when the answer has come, or the request has ended without one. */
  readonly answered: Deferred<void>;
  /** When a successful answer began. */
  servedAt: number | undefined;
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

  get limit(): number {
    const steps = Math.floor((performance.now() - this.#learned.at) / LIMIT_STEP_MS);
    return steps < FORGOTTEN_AFTER_STEPS ? this.#learned.limit + 2 ** steps - 1 : Infinity;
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

  /** Whether the host is clearly serving more at once than this supposed limit. */
  disproves(limit: number): boolean {
    const before = performance.now() - STEADY_AFTER_MS;
    const steady = [...this.slots].filter(({ servedAt = Infinity }) => servedAt < before);
    return this.limit === Infinity && steady.length > limit + 1;
  }

  /** Notes a kind of refusal that had nothing to do with the number of connections. */
  noteRealRefusal(kind: string): void {
    this.#realRefusals.set(kind, performance.now() + REAL_REFUSAL_MEMORY_MS);
  }

  isRealRefusal(kind: string): boolean {
    return this.limit === Infinity && (this.#realRefusals.get(kind) ?? 0) > performance.now();
  }

  take(): Slot {
    const slot = { answered: deferred(), servedAt: undefined };
    this.slots.add(slot);
    return slot;
  }

  /** Waits until fewer than `ceiling` are open. Undefined if the host disproves that ceiling. */
  async waitForSlot(ceiling: number, signal: AbortSignal): Promise<Slot | undefined> {
    const { promise, resolve: admit } = deferred<Slot | undefined>();
    const waiter = { ceiling, admit };
    this.#waiters.add(waiter);
    this.#admitWaiters();
    // Time alone can raise the limit or disprove the ceiling.
    const timer = setInterval(() => this.#admitWaiters(), STEADY_AFTER_MS / 2);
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

  /** May be called twice. */
  release(slot: Slot): void {
    if (!this.slots.delete(slot)) return;
    if (slot.servedAt !== undefined) this.lastServedAt = performance.now();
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
