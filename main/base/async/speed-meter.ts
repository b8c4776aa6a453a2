/** Speed over the last few seconds, from samples of a growing byte count. */
export class SpeedMeter {
  readonly #windowMs: number;
  readonly #samples: { at: number; bytes: number }[];
  #bytes = 0;

  constructor(windowMs: number) {
    this.#windowMs = windowMs;
    this.#samples = [{ at: performance.now(), bytes: 0 }];
  }

  get bytes(): number {
    return this.#bytes;
  }

  add(bytes: number): void {
    this.#bytes += bytes;
  }

  /** Reading also takes a sample, so the meter needs no timer. */
  bytesPerSecond(): number {
    const now = performance.now();
    const samples = this.#samples;
    if (now - (samples.at(-1)?.at ?? 0) > this.#windowMs / 20) {
      samples.push({ at: now, bytes: this.#bytes });
    }
    while (now - (samples[1]?.at ?? now) >= this.#windowMs) samples.shift();
    const oldest = samples[0];
    if (!oldest || now === oldest.at) return 0;
    return ((this.#bytes - oldest.bytes) * 1000) / (now - oldest.at);
  }
}
