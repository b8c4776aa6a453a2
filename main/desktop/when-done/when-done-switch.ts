import type { FinalAction, WhenDone, WhenDoneAction } from '../../../shared/desktop/behaviour.ts';

/** A timer that is later than this spanned a system sleep, so nobody saw the countdown. */
const OVERSLEPT_MS = 30_000;

/** What is to happen when the queue is finished, and the countdown to it. It acts once. */
export class WhenDoneSwitch {
  readonly #act: (action: FinalAction) => void;
  readonly #listeners: (() => void)[] = [];
  #state: WhenDone = { action: 'nothing', dueAt: null };
  #timer: NodeJS.Timeout | undefined;

  constructor(act: (action: FinalAction) => void) {
    this.#act = act;
  }

  get state(): WhenDone {
    return this.#state;
  }

  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }

  /** Also ends a countdown. */
  choose(action: WhenDoneAction): void {
    this.#setState({ action, dueAt: null });
  }

  startCountdown(action: FinalAction, seconds: number): void {
    const dueAt = Date.now() + seconds * 1000;
    this.#setState({ action, dueAt });
    this.#timer = setTimeout(() => {
      if (Date.now() - dueAt > OVERSLEPT_MS) this.choose('nothing');
      else this.skipCountdown();
    }, seconds * 1000);
  }

  /** There is work again. The choice stands for when that is done. */
  postpone(): void {
    if (this.#state.dueAt !== null) this.choose(this.#state.action);
  }

  skipCountdown(): void {
    const state = this.#state;
    if (state.dueAt === null) return;
    this.choose('nothing');
    this.#act(state.action);
  }

  #setState(state: WhenDone): void {
    clearTimeout(this.#timer);
    this.#state = state;
    for (const listener of this.#listeners) listener();
  }
}
