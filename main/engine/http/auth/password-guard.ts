import { deferred, ignore, unlessAborted } from '../../../base/async/abort.ts';

/** How long a refused password is withheld from other requests. */
const WITHHELD_MS = 60_000;
/** A password that has worked may be refused for single files. More in a row mean it has changed. */
const REFUSALS_AFTER_SUCCESS = 3;
/** A refusal comes sooner than this, so one slow link does not hold up the others for longer. */
const MAX_TRIAL_MS = 15_000;
const MAX_REMEMBERED_LINKS = 100_000;

interface Rejection {
  realm: string;
  until: number;
  /** The links that failed by it. When one is asked for again, the user has chosen to retry. */
  links: Set<string>;
}

/**
 * Keeps a queue of tasks from locking an account. One request at a time tries a password until it
 * has been accepted, and once it has been refused the others fail without sending it.
 */
export class PasswordGuard {
  #allowedRefusals = 1;
  #trial: Promise<void> | undefined;
  #rejection: Rejection | undefined;

  /**
   * Resolves with the function to call once the outcome is recorded, or with undefined if the
   * password is not to be sent. `realm` is undefined where the server has not asked for it yet.
   */
  async admit(
    link: string,
    realm: string | undefined,
    signal: AbortSignal,
  ): Promise<(() => void) | undefined> {
    while (this.#trial) await unlessAborted(this.#trial, signal);
    const rejection = this.#rejection;
    if (rejection && performance.now() < rejection.until && !rejection.links.has(link)) {
      if (realm === undefined) return undefined;
      if (realm === rejection.realm) {
        if (rejection.links.size < MAX_REMEMBERED_LINKS) rejection.links.add(link);
        return undefined;
      }
    }
    if (this.#allowedRefusals > 1) return ignore;
    const { promise, resolve } = deferred();
    const release = (): void => {
      clearTimeout(timer);
      if (this.#trial === promise) this.#trial = undefined;
      resolve();
    };
    const timer = setTimeout(release, MAX_TRIAL_MS);
    this.#trial = promise;
    return release;
  }

  accepted(): void {
    this.#allowedRefusals = REFUSALS_AFTER_SUCCESS;
    this.#rejection = undefined;
  }

  refused(link: string, realm: string): void {
    if (this.#allowedRefusals > 1) this.#allowedRefusals--;
    else
      this.#rejection = { realm, until: performance.now() + WITHHELD_MS, links: new Set([link]) };
  }

  /** The user has typed a login, which deserves a try even if it is the same. */
  forgive(): void {
    this.#rejection = undefined;
  }
}
