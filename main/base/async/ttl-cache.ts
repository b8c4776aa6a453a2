const MAX_ENTRIES = 200;

/** Lets many requests share one look-up for a while. A failure is not kept. */
export class TtlCache<Value> {
  readonly #entries = new Map<string, { value: Promise<Value>; loadedAt: number }>();
  readonly #lifetimeMs: number;

  constructor(lifetimeMs: number) {
    this.#lifetimeMs = lifetimeMs;
  }

  get(key: string, load: () => Promise<Value>): Promise<Value> {
    const loadedAt = performance.now();
    const known = this.#entries.get(key);
    if (known && loadedAt - known.loadedAt < this.#lifetimeMs) return known.value;
    if (this.#entries.size >= MAX_ENTRIES) this.#entries.clear();
    const value = load();
    this.#entries.set(key, { value, loadedAt });
    value.catch(() => this.#entries.delete(key));
    return value;
  }
}
