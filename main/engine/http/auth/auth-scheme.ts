import type { Challenge } from '../../../base/net/http-auth.ts';

export interface Target {
  method: string;
  url: URL;
  signal: AbortSignal;
}

export interface Refusal {
  challenges: Challenge[];
  /** What this signer had sent, if anything. */
  sent: string | undefined;
  /** How many refusals of this request it has answered already. */
  answers: number;
}

type Authorization = string | undefined | Promise<string | undefined>;

/** Makes the `Authorization` headers of one login for one origin. All tasks share what it learns. */
export interface AuthScheme {
  /** What to send unasked. */
  offer(target: Target): Authorization;
  /** What to send instead. Undefined is giving up. */
  answer(target: Target, refusal: Refusal): Authorization;
  accepted?(sent: string): void;
}
