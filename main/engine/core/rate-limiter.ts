import { deferred, unlessAborted, type Deferred } from '../../base/async/abort.ts';

const TICK_MS = 20;
/** How much unused budget a task may save up. It evens out late timers and slow starts. */
const BURST_SECONDS = 0.25;

/** Bytes a second; 0 is no limit. Tasks that hold the same object share it. */
export interface Budget {
  readonly limit: number;
}

/** One task's way to the bandwidth. Bytes are paid for before they are moved on. */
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
 * Deals out bandwidth in equal shares to tasks, however many connections each has. What one task
 * leaves unused goes to the others.
 */
export class RateLimiter {
  readonly #purses = new Set<TokenBucket>();
  #timer: NodeJS.Timeout | undefined;
  #lastTickAt = 0;

  /** The task is held to each of the budgets. The list and their limits may change at any time. */
  open(budgets: readonly Budget[]): TaskThrottle {
    const purse: TokenBucket = { budgets, balance: 0, refilled: undefined };
    const tryTake = (bytes: number): number => {
      if (!isLimited(purse)) return bytes;
      this.#enrol(purse);
      const granted = Math.min(bytes, Math.floor(purse.balance));
      purse.balance -= granted;
      return granted;
    };
    return {
      get limited() {
        return isLimited(purse);
      },
      tryTake,
      take: async (bytes, signal) => {
        for (;;) {
          signal.throwIfAborted();
          const granted = tryTake(bytes);
          if (granted > 0 || bytes === 0) return granted;
          await unlessAborted((purse.refilled ??= deferred()).promise, signal);
        }
      },
      close: () => {
        purse.budgets = [];
        this.#leave(purse);
      },
    };
  }

  #enrol(purse: TokenBucket): void {
    this.#purses.add(purse);
    if (this.#timer) return;
    this.#lastTickAt = performance.now();
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
  }

  #leave(purse: TokenBucket): void {
    this.#purses.delete(purse);
    wake(purse);
  }

  #tick(): void {
    const now = performance.now();
    const seconds = Math.min((now - this.#lastTickAt) / 1000, BURST_SECONDS);
    this.#lastTickAt = now;
    for (const purse of this.#purses) if (!isLimited(purse)) this.#leave(purse);
    if (this.#purses.size === 0) this.stop();
    deal([...this.#purses], seconds);
    for (const purse of this.#purses) if (purse.balance >= 1) wake(purse);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}

function isLimited({ budgets }: TokenBucket): boolean {
  return budgets.some(({ limit }) => limit > 0);
}

function wake(purse: TokenBucket): void {
  purse.refilled?.resolve();
  purse.refilled = undefined;
}

/** Max-min fairness: all purses fill at one pace, and each stops when it or a budget is full. */
function deal(purses: TokenBucket[], seconds: number): void {
  const pots = new Map<Budget, { left: number; takers: number }>();
  const claims = purses.map((purse) => {
    const own = purse.budgets
      .filter(({ limit }) => limit > 0)
      .map((budget) => {
        const pot = pots.get(budget) ?? { left: budget.limit * seconds, takers: 0 };
        pots.set(budget, pot);
        pot.takers++;
        return { pot, limit: budget.limit };
      });
    return { purse, own, room: 0 };
  });
  for (const claim of claims) {
    const fairRate = Math.min(...claim.own.map(({ pot, limit }) => limit / pot.takers));
    const tightest = Math.min(...claim.own.map(({ limit }) => limit));
    // Room for a whole tick, so that one busy task can use what the idle ones leave.
    const capacity = Math.max(fairRate * BURST_SECONDS, tightest * seconds, 2);
    claim.purse.balance = Math.min(claim.purse.balance, tightest * BURST_SECONDS + 2);
    claim.room = Math.max(0, capacity - claim.purse.balance);
  }
  for (let open = claims; open.length > 0;) {
    let step = Infinity;
    for (const { room, own } of open) {
      step = Math.min(step, room, ...own.map(({ pot }) => pot.left / pot.takers));
    }
    for (const claim of open) {
      claim.purse.balance += step;
      claim.room -= step;
      for (const { pot } of claim.own) pot.left -= step;
    }
    open = open.filter(({ room, own }) => {
      const goesOn = room > 1e-3 && own.every(({ pot }) => pot.left > 1e-3);
      if (!goesOn) for (const { pot } of own) pot.takers--;
      return goesOn;
    });
  }
}
