import { toErrorInfo, templateOf } from '../../../shared/errors.ts';
import type { RetryPolicy } from '../../../shared/settings.ts';
import type { TaskPatch } from '../core/store/task-record.ts';
import { decideRetry } from './scheduling/retry-policy.ts';
import type { TaskRun } from './task-run.ts';
import type { Transition } from './transitions.ts';

export type RunResult = { ok: true } | { ok: false; error: unknown };

/** Decides what becomes of a task whose run has ended. */
export function outcomeOf(
  run: TaskRun,
  result: RunResult,
  defaults: RetryPolicy,
): [Transition, TaskPatch] {
  const { task } = run;
  // A file that got its final name is done, even if a stop arrived at the last moment.
  if (result.ok) {
    return [
      'succeed',
      { ...run.unsavedFields(), totalBytes: task.bytes, checkpoint: null, failures: 0 },
    ];
  }
  if (run.stopKind) return [run.stopKind, run.unsavedFields()];

  const error = toErrorInfo(result.error);
  const own = task.options.retry;
  const policy = {
    backoff: own?.backoff ?? defaults.backoff,
    retries: own?.retries ?? defaults.retries,
    waitMs: own?.waitMs ?? defaults.waitMs,
  };
  const { failures, waitMs } = decideRetry(policy, {
    error,
    earlierFailures: task.failures,
    madeProgress: task.bytes > task.peakBytes,
  });
  if (task.log?.at(-1)?.message !== error.message) run.log(templateOf(error));
  const patch = { ...run.unsavedFields(), error, failures };
  return waitMs === null
    ? ['fail', patch]
    : ['requeue', { ...patch, retryAt: Math.ceil(Date.now() + waitMs) }];
}
