import { hasCode, type SluiceError } from '../../../../shared/errors.ts';
import { PasswordGuard } from '../../http/auth/password-guard.ts';

const REALM = 'account';

/** Puts the requests of one account through a `PasswordGuard`, whatever its protocol. */
export class LoginGate {
  readonly #guard = new PasswordGuard();
  #refusal: SluiceError | undefined;
  #requests = 0;

  async run<T>(signal: AbortSignal, request: () => Promise<T>): Promise<T> {
    // Many tasks ask for the same folder, so a repeated path must not count as a user's retry.
    const id = String(this.#requests++);
    const release = await this.#guard.admit(id, REALM, signal);
    if (!release && this.#refusal) throw this.#refusal;
    try {
      const result = await request();
      this.#guard.accepted();
      return result;
    } catch (error) {
      if (hasCode(error, 'auth-required')) {
        this.#refusal = error;
        this.#guard.refused(id, REALM);
      }
      throw error;
    } finally {
      release?.();
    }
  }

  /** For a user who tests or browses the location. */
  forgetRefusal(): void {
    this.#guard.forgive();
  }
}
