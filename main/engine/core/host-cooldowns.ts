import { delay } from '../../base/async/abort.ts';

/** Hosts that sent `Retry-After`. Times are milliseconds since the epoch. */
export class HostCooldowns {
  readonly #until = new Map<string, number>();

  begin(host: string, durationMs: number): void {
    this.#until.set(host, Math.max(this.until(host) ?? 0, Date.now() + durationMs));
  }

  end(host: string): void {
    this.#until.delete(host);
  }

  until(host: string): number | undefined {
    const until = this.#until.get(host);
    return until !== undefined && until > Date.now() ? until : undefined;
  }

  /** When the next one ends, after `now`. */
  nextEnd(now: number): number {
    let next = Infinity;
    for (const [host, until] of this.#until) {
      if (until <= now) this.#until.delete(host);
      else next = Math.min(next, until);
    }
    return next;
  }

  async waitFor(host: string, signal: AbortSignal): Promise<void> {
    for (let until = this.until(host); until !== undefined; until = this.until(host)) {
      await delay(until - Date.now(), signal);
    }
  }
}
