import type { App } from 'electron';

export interface QuitQuestion {
  /** Whether quitting now would lose data. */
  isNeeded: () => boolean;
  /** Resolves with true if the user wants to quit anyway. */
  ask: () => Promise<boolean>;
}

/** Every way to quit passes through here, so none discards data without asking. */
export class Quitting {
  readonly #app: Pick<App, 'on' | 'quit'>;
  #question: QuitQuestion | undefined;
  #state: 'running' | 'asking' | 'quitting' = 'running';
  #isSessionEnding = false;

  constructor(app: Pick<App, 'on' | 'quit'>) {
    this.#app = app;
    // The menu's role, the dock and the tray all come this way.
    app.on('before-quit', (event) => {
      if (this.#state === 'quitting') return;
      if (this.#question?.isNeeded()) {
        event.preventDefault();
        this.request();
      } else {
        this.#state = 'quitting';
      }
    });
  }

  get hasStarted(): boolean {
    return this.#state === 'quitting';
  }

  /** The user is logging off or the computer is shutting down, so the process may be killed. */
  get isSessionEnding(): boolean {
    return this.#isSessionEnding;
  }

  askFirst(question: QuitQuestion): void {
    this.#question = question;
  }

  /** Quits unless the user declines. `onConfirmed` runs just before. */
  request(onConfirmed?: () => void): void {
    const quit = (): void => {
      onConfirmed?.();
      this.now();
    };
    if (this.#state === 'asking') return;
    if (this.hasStarted || !this.#question?.isNeeded()) return quit();
    this.#state = 'asking';
    void this.#question
      .ask()
      // A dialog that cannot be shown must not make it impossible to quit.
      .catch(() => true)
      .then((isConfirmed) => {
        if (this.hasStarted) return;
        if (isConfirmed) quit();
        else this.#state = 'running';
      });
  }

  /** For when there is nobody to ask, as with a signal. */
  now(): void {
    this.#state = 'quitting';
    this.#app.quit();
  }

  endSession(): void {
    this.#isSessionEnding = true;
    this.now();
  }
}
