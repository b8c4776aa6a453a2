import { matchesDigest } from '../secrets.ts';
import { RpcError } from './rpc-error.ts';

const TOKEN_PREFIX = 'token:';
/** Otherwise one batch could try thousands of secrets. */
const MAX_WRONG_TOKENS = 3;

/** Checks the tokens in one request or one WebSocket message. */
export class Caller {
  readonly #secretDigest: Buffer;
  readonly #onTrusted: (() => void) | undefined;
  readonly #wrongTokens = new Set<string>();

  constructor(secretDigest: Buffer, onTrusted?: () => void) {
    this.#secretDigest = secretDigest;
    this.#onTrusted = onTrusted;
  }

  get guessedWrong(): boolean {
    return this.#wrongTokens.size > 0;
  }

  /** Returns the parameters that follow the token. */
  authorize([token, ...params]: unknown[]): unknown[] {
    const mayTry = this.#wrongTokens.size < MAX_WRONG_TOKENS;
    if (mayTry && typeof token === 'string' && token.startsWith(TOKEN_PREFIX)) {
      if (matchesDigest(token.slice(TOKEN_PREFIX.length), this.#secretDigest)) {
        this.#onTrusted?.();
        return params;
      }
      this.#wrongTokens.add(token);
    }
    throw new RpcError('Unauthorized');
  }
}
