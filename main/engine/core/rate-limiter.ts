import { deferred, unlessAborted, type Deferred } from '../../base/async/abort.ts';

const TICK_MS = 20;
/** How much unused budget a task may save up. It evens out late timers and slow starts. */
const BURST_SECONDS = 0.25;

/** Bytes a second; 0 is no limit. Tasks that hold the same object share it. */
export interface Budget {
  readonly limit: number;
}

/** One task's token bucket. It takes tokens before it passes bytes on. */
export interface Throttle {
  readonly limited: boolean;
  /** Takes up to `bytes` without waiting, and returns how many it got. */
  tryTake(bytes: number): number;
  /** Waits for at least one of `bytes`, and returns how many it got. */
  take(bytes: number, signal: AbortSignal): Promise<number>;
}

export interface TaskThrottle extends Throttle {
  close(): void;
}

interface TokenBucket {
  budgets: readonly Budget[];
  balance: number;
  refilled: Deferred<void> | undefined;
}

/**
 * Shares bandwidth equally among tasks, however many connections each has. What one task
 * leaves unused goes to the others.
 */
export class RateLimiter {
  readonly #buckets = new Set<TokenBucket>();
  #timer: NodeJS.Timeout | undefined;
  #lastTickAt = 0;

  /** The task is held to each of the budgets. The list and their limits may change at any time. */
  open(budgets: readonly Budget[]): TaskThrottle {
    const bucket: TokenBucket = { budgets, balance: 0, refilled: undefined };
    const tryTake = (bytes: number): number => {
      if (!isLimited(bucket)) return bytes;
      this.#register(bucket);
      const granted = Math.min(bytes, Math.floor(bucket.balance));
      bucket.balance -= granted;
      return granted;
    };
    return {
      get limited() {
        return isLimited(bucket);
      },
      tryTake,
      take: async (bytes, signal) => {
        for (;;) {
          signal.throwIfAborted();
          const granted = tryTake(bytes);
          if (granted > 0 || bytes === 0) return granted;
          await unlessAborted((bucket.refilled ??= deferred()).promise, signal);
        }
      },
      close: () => {
        bucket.budgets = [];
        this.#unregister(bucket);
      },
    };
  }

  #register(bucket: TokenBucket): void {
    this.#buckets.add(bucket);
    if (this.#timer) return;
    this.#lastTickAt = performance.now();
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
  }

  #unregister(bucket: TokenBucket): void {
    this.#buckets.delete(bucket);
    wake(bucket);
  }

  #tick(): void {
    const now = performance.now();
    const seconds = Math.min((now - this.#lastTickAt) / 1000, BURST_SECONDS);
    this.#lastTickAt = now;
    for (const bucket of this.#buckets) if (!isLimited(bucket)) this.#unregister(bucket);
    if (this.#buckets.size === 0) this.stop();
    refill([...this.#buckets], seconds);
    for (const bucket of this.#buckets) if (bucket.balance >= 1) wake(bucket);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}

function isLimited({ budgets }: TokenBucket): boolean {
  return budgets.some(({ limit }) => limit > 0);
}

function wake(bucket: TokenBucket): void {
  bucket.refilled?.resolve();
  bucket.refilled = undefined;
}

/** Max-min fairness: all buckets fill at one pace, and each stops when it or a budget is full. */
function refill(buckets: TokenBucket[], seconds: number): void {
  const allowances = new Map<Budget, { left: number; sharers: number }>();
  const claims = buckets.map((bucket) => {
    const own = bucket.budgets
      .filter(({ limit }) => limit > 0)
      .map((budget) => {
        const allowance = allowances.get(budget) ?? { left: budget.limit * seconds, sharers: 0 };
        allowances.set(budget, allowance);
        allowance.sharers++;
        return { allowance, limit: budget.limit };
      });
    return { bucket, own, room: 0 };
  });
  for (const claim of claims) {
    const fairRate = Math.min(
      ...claim.own.map(({ allowance, limit }) => limit / allowance.sharers),
    );
    const tightest = Math.min(...claim.own.map(({ limit }) => limit));
    // Room for a whole tick, so that one busy task can use what the idle ones leave.
    const capacity = Math.max(fairRate * BURST_SECONDS, tightest * seconds, 2);
    claim.bucket.balance = Math.min(claim.bucket.balance, tightest * BURST_SECONDS + 2);
    claim.room = Math.max(0, capacity - claim.bucket.balance);
  }
  for (let open = claims; open.length > 0;) {
    let step = Infinity;
    for (const { room, own } of open) {
      step = Math.min(
        step,
        room,
        ...own.map(({ allowance }) => allowance.left / allowance.sharers),
      );
    }
    for (const claim of open) {
      claim.bucket.balance += step;
      claim.room -= step;
      for (const { allowance } of claim.own) allowance.left -= step;
    }
    open = open.filter(({ room, own }) => {
      const isOpen = room > 1e-3 && own.every(({ allowance }) => allowance.left > 1e-3);
      if (!isOpen) for (const { allowance } of own) allowance.sharers--;
      return isOpen;
    });
  }
}
