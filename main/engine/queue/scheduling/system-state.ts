import type { SystemState } from '../../../../shared/api/organise.ts';

/** Without it, an app that crashed would keep another process's queue paused. */
const REPORT_EXPIRES_MS = 120_000;
const FIRST_REPORT_MS = 5000;
const UNRESTRICTED: SystemState = { isOnBattery: false, isMetered: false };

/** What the app last reported about the power source and the connection. */
export class ReportedSystemState {
  readonly #onChange: () => void;
  #current = UNRESTRICTED;
  #timer: NodeJS.Timeout | undefined;
  #onFirstReport: (() => void) | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get current(): SystemState {
    return this.#current;
  }

  /** Calls back at the first report, or after a few seconds if no app is there to send one. */
  awaitFirstReport(callback: () => void): void {
    this.#onFirstReport = callback;
    this.#timer = setTimeout(() => this.#set(UNRESTRICTED), FIRST_REPORT_MS);
  }

  report(state: SystemState): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#set(UNRESTRICTED), REPORT_EXPIRES_MS).unref();
    this.#set(state);
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #set(state: SystemState): void {
    const { isOnBattery, isMetered } = this.#current;
    this.#current = state;
    if (state.isOnBattery !== isOnBattery || state.isMetered !== isMetered) this.#onChange();
    this.#onFirstReport?.();
    this.#onFirstReport = undefined;
  }
}
