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

/** Basic and Digest. */
export class PasswordScheme implements AuthScheme {
  readonly isPassword = true;
  readonly needsChallenge: boolean;

  readonly #login: PasswordLogin;
  #digest: { challenge: Challenge; count: number } | undefined;
  #usesBasic = false;

  constructor(login: PasswordLogin, { needsChallenge = false } = {}) {
    this.needsChallenge = needsChallenge;
    this.#login = login;
  }

  /** Without TLS it waits to be asked: the server may offer Digest, which hides the password. */
  offer({ method, url }: Target): string | undefined {
    if (this.#digest) {
      const request = { method, uri: requestTarget(url), count: ++this.#digest.count };
      return digestAuthorization(this.#digest.challenge, this.#login, request);
    }
    return this.#usesBasic || (url.protocol === 'https:' && !this.needsChallenge)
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
      return this.offer(target);
    }
    const takesBasic =
      challenges.length === 0 || challenges.some(({ scheme }) => scheme === 'basic');
    if (!takesBasic || sent?.startsWith('Basic')) return undefined;
    this.#digest = undefined;
    this.#usesBasic ||= challenges.length > 0;
    return basicAuthorization(this.#login);
  }
}
