import { hasCode, SluiceError } from '../../../../shared/errors.ts';
import { unlessAborted } from '../../../base/async/abort.ts';
import { endsAllJobs } from '../file-job.ts';

/** Long enough for a queue of tasks to fail, short enough for a retry after a fix on the server. */
const REFUSAL_MS = 60_000;

/**
 * Lets one request test an account's password while the others wait, and remembers a refusal.
 * Servers lock an account, or ban an address, after a few failures.
 */
export class LoginGate {
  #isAccepted = false;
  /** Resolves with the failure that those who waited would meet too. */
  #attempt: Promise<SluiceError | undefined> | undefined;
  #refusal: { error: SluiceError; until: number } | undefined;

  async run<T>(signal: AbortSignal, request: () => Promise<T>): Promise<T> {
    while (this.#attempt) {
      const failure = await unlessAborted(this.#attempt, signal);
      if (failure) throw failure;
    }
    if (this.#refusal && Date.now() < this.#refusal.until) throw this.#refusal.error;
    const result = request();
    const outcome = result.then(
      () => void (this.#isAccepted = true),
      (error: unknown) => (signal.aborted ? undefined : this.#noteFailure(error)),
    );
    if (!this.#isAccepted) this.#attempt = outcome.finally(() => (this.#attempt = undefined));
    return result;
  }

  /** For a user who asks for a test. */
  forgetRefusal(): void {
    this.#refusal = undefined;
  }

  #noteFailure(error: unknown): SluiceError | undefined {
    if (!(error instanceof SluiceError)) return undefined;
    if (hasCode(error, 'auth-required')) {
      this.#isAccepted = false;
      this.#refusal = { error, until: Date.now() + REFUSAL_MS };
    } else if (hasCode(error, 'not-found')) this.#isAccepted = true;
    // Each task has a timeout of its own.
    return endsAllJobs(error) && error.code !== 'timeout' ? error : undefined;
  }
}
