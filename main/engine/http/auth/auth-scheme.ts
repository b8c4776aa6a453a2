import type { CallOptions } from '../../../base/net/call-options.ts';
import type { Challenge } from '../../../base/net/http-auth.ts';

export interface Target extends CallOptions {
  method: string;
  url: URL;
}

export interface Refusal {
  challenges: Challenge[];
  /** What this scheme had sent, if anything. */
  sent: string | undefined;
  /** How many refusals of this request it has answered already. */
  answers: number;
}

type Authorization = string | undefined | Promise<string | undefined>;

/** Makes the `Authorization` headers of one login for one origin. All tasks share what it learns. */
export interface AuthScheme {
  /** Servers lock an account after a few wrong passwords. */
  readonly isPassword?: boolean;
  /** It is sent in answer to a 401 only, not to a 403, a 404 or a redirect. */
  readonly needsChallenge?: boolean;
  /** What to send unasked. */
  offer(target: Target): Authorization;
  /** What to send instead. Undefined is giving up. */
  answer(target: Target, refusal: Refusal): Authorization;
  accepted?(sent: string): void;
}

/** A header that never changes, such as a token. */
export function fixedScheme(header: string): AuthScheme {
  return {
    offer: () => header,
    answer: (_, { sent }) => (sent === undefined ? header : undefined),
  };
}
