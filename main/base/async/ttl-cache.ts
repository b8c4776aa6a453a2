const MAX_ANSWERS = 200;

/** Lets many requests share one look-up for a while. A failure is not kept. */
export class TtlCache<Answer> {
  readonly #answers = new Map<string, { answer: Promise<Answer>; askedAt: number }>();
  readonly #lifetimeMs: number;

  constructor(lifetimeMs: number) {
    this.#lifetimeMs = lifetimeMs;
  }

  get(question: string, ask: () => Promise<Answer>): Promise<Answer> {
    const askedAt = performance.now();
    const known = this.#answers.get(question);
    if (known && askedAt - known.askedAt < this.#lifetimeMs) return known.answer;
    if (this.#answers.size >= MAX_ANSWERS) this.#answers.clear();
    const answer = ask();
    this.#answers.set(question, { answer, askedAt });
    answer.catch(() => this.#answers.delete(question));
    return answer;
  }
}
