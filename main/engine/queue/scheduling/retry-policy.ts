import type { ErrorInfo } from '../../../../shared/errors.ts';
import type { RetryPolicy } from '../../../../shared/settings.ts';

const MAX_BACKOFF_MS = 60_000;
const OFFLINE_WAIT_MS = 2000;

export interface Failure {
  error: ErrorInfo;
  /** Failures counted before this one. */
  earlierFailures: number;
  madeProgress: boolean;
}

export interface RetryDecision {
  failures: number;
  /** Null when the task should fail. */
  waitMs: number | null;
}

export function decideRetry(
  policy: RetryPolicy,
  { error, earlierFailures, madeProgress }: Failure,
  random: () => number = Math.random,
): RetryDecision {
  const counted = madeProgress ? 0 : earlierFailures;
  // Having no network is no fault of the task.
  if (error.code === 'offline') return { failures: counted, waitMs: OFFLINE_WAIT_MS };
  const failures = counted + 1;
  if (!error.retryable || failures > policy.retries) return { failures, waitMs: null };
  if (policy.backoff === 'fixed') return { failures, waitMs: policy.waitMs };
  const ceiling = Math.max(MAX_BACKOFF_MS, policy.waitMs);
  const base = Math.min(policy.waitMs * 2 ** Math.min(counted, 30), ceiling);
  // Jitter keeps tasks that failed together from coming back together.
  return { failures, waitMs: base * (1 + random() / 2) };
}
