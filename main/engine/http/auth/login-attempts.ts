import { parseChallenges, realmOf, type Challenge } from '../../../base/net/http-auth.ts';
import type { RawResponse } from '../../../base/net/http-message.ts';
import type { AuthScheme, Target } from './auth-scheme.ts';
import { PasswordGuard } from './password-guard.ts';

/** How servers turn an anonymous request away without asking for a login. */
const SILENT_REFUSALS = [302, 303, 307, 403, 404];

export type Send = (authorization: string | undefined) => Promise<RawResponse>;

export function challengesOf({ headers }: RawResponse): Challenge[] {
  return parseChallenges(headers.get('www-authenticate'));
}

/** One login for one origin, and how it has fared. All tasks share it. */
export class LoginAttempts {
  /** Whether its latest attempt failed. */
  wasRefused = false;

  readonly guard: PasswordGuard | undefined;
  readonly #scheme: AuthScheme;

  constructor(scheme: AuthScheme) {
    this.#scheme = scheme;
    this.guard = scheme.isPassword ? new PasswordGuard() : undefined;
  }

  /** Answers challenges until the server is content or the scheme gives up. */
  async attempt(
    target: Target,
    send: Send,
    earlierRefusal: RawResponse | undefined,
  ): Promise<{ response: RawResponse; isRefused: boolean }> {
    const { guard } = this;
    const link = target.url.href;
    let refusal = earlierRefusal;
    let sent: string | undefined;
    let release: (() => void) | undefined;
    try {
      for (let answers = 0; ;) {
        const challenges = refusal ? challengesOf(refusal) : [];
        const realm = refusal && realmOf(challenges);
        let header = await (refusal
          ? this.#scheme.answer(target, { challenges, sent, answers: answers++ })
          : this.#scheme.offer(target));
        if (guard && header !== undefined) {
          release ??= await guard.admit(link, realm, target.signal);
          if (!release) header = undefined;
        }
        if (refusal && header === undefined) {
          if (sent !== undefined) guard?.refused(link, realm ?? '');
          this.wasRefused = true;
          return { response: refusal, isRefused: true };
        }
        refusal?.body.close();
        const response = await send((sent = header));
        if (!this.#isRefusal(response, sent)) {
          if (sent !== undefined) this.#accepted(sent);
          return { response, isRefused: false };
        }
        refusal = response;
      }
    } catch (error) {
      refusal?.body.close();
      throw error;
    } finally {
      release?.();
    }
  }

  #isRefusal({ status }: RawResponse, sent: string | undefined): boolean {
    if (status === 401) return true;
    return sent === undefined && !this.#scheme.needsChallenge && SILENT_REFUSALS.includes(status);
  }

  #accepted(sent: string): void {
    this.wasRefused = false;
    this.guard?.accepted();
    this.#scheme.accepted?.(sent);
  }
}
