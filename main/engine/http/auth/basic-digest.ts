import {
  basicAuthorization,
  bestDigest,
  digestAuthorization,
  isStale,
  type Challenge,
  type PasswordLogin,
} from '../../../base/net/http-auth.ts';
import { requestTarget } from '../../../base/net/exact-url.ts';
import type { Refusal, AuthScheme, Target } from './auth-scheme.ts';

const MAX_STALE_NONCES = 3;

interface DigestState {
  challenge: Challenge;
  count: number;
}

/** Basic and Digest. */
export class PasswordScheme implements AuthScheme {
  readonly isPassword = true;
  readonly needsChallenge: boolean;

  readonly #login: PasswordLogin;
  #digest: DigestState | undefined;
  #usesBasic = false;
  #hasWorked = false;

  constructor(login: PasswordLogin, { needsChallenge = false } = {}) {
    this.needsChallenge = needsChallenge;
    this.#login = login;
  }

  /** Without TLS it waits to be asked: the server may offer Digest, which hides the password. */
  offer(target: Target): string | undefined {
    // With an old nonce, a wrong password would be tried twice.
    if (this.#digest) return this.#hasWorked ? this.#sign(target, this.#digest) : undefined;
    return this.#usesBasic || (target.url.protocol === 'https:' && !this.needsChallenge)
      ? basicAuthorization(this.#login)
      : undefined;
  }

  answer(target: Target, { challenges, sent, answers }: Refusal): string | undefined {
    const challenge = bestDigest(challenges);
    if (challenge) {
      // Not every server says so when a nonce from an earlier request has run out.
      const hadFreshNonce = answers > 0 && sent?.startsWith('Digest');
      if (hadFreshNonce && (!isStale(challenge) || answers >= MAX_STALE_NONCES)) return undefined;
      const isSame = this.#digest?.challenge.params.get('nonce') === challenge.params.get('nonce');
      this.#digest = { challenge, count: isSame ? (this.#digest?.count ?? 0) : 0 };
      return this.#sign(target, this.#digest);
    }
    const takesBasic =
      challenges.length === 0 || challenges.some(({ scheme }) => scheme === 'basic');
    if (!takesBasic || sent?.startsWith('Basic')) return undefined;
    this.#digest = undefined;
    this.#usesBasic ||= challenges.length > 0;
    return basicAuthorization(this.#login);
  }

  accepted(): void {
    this.#hasWorked = true;
  }

  #sign({ method, url }: Target, digest: DigestState): string {
    const request = { method, uri: requestTarget(url), count: ++digest.count };
    return digestAuthorization(digest.challenge, this.#login, request);
  }
}
