import type { Submission } from '../../shared/api/submission.ts';
import { parseBytes } from '../../shared/parse-bytes.ts';
import { CONFLICT_POLICIES, PRIORITIES } from '../../shared/task.ts';
import { oneOf, secondsAsMs, text, wholeNumber } from './option-values.ts';
import { flag, single, type OptionValues } from './options.ts';

/** The options of every command that adds tasks. */
export const submissionOptions = {
  jobs: single('TASKS', wholeNumber(1, 1000), 'Run this many tasks at once', 'j'),
  limit: single(
    'RATE',
    parseBytes,
    'Limit the total speed in bytes per second, such as 500K or 2M',
  ),
  retries: single('N', wholeNumber(0, 1_000_000), 'Retry this many times after a temporary error'),
  'retry-wait': single('SECONDS', secondsAsMs(0), 'Wait this long between retries'),
  timeout: single('SECONDS', secondsAsMs(0.001), 'Fail an attempt after this long without data'),
  'fail-fast': flag('Cancel the other tasks at the first failure'),
  'on-conflict': single(
    'ACTION',
    oneOf(CONFLICT_POLICIES),
    'If the file exists: rename, skip or replace',
  ),
  queue: single('NAME', text, 'Add the tasks to this named queue'),
  priority: single('LEVEL', oneOf(PRIORITIES), 'Set the priority: high, normal or low'),
};

export function toSubmission(
  groupName: string,
  options: OptionValues<typeof submissionOptions>,
): Submission {
  const { retries, 'retry-wait': waitMs } = options;
  return {
    group: {
      name: groupName,
      foreground: true,
      failureMode: options['fail-fast'] ? 'fail-fast' : 'collect',
      maxTasks: options.jobs,
      speedLimit: options.limit,
    },
    // A key with no value would hide the setting that it falls back on.
    retry: {
      ...(retries !== undefined && { retries }),
      ...(waitMs !== undefined && { backoff: 'fixed', waitMs }),
    },
    stallTimeoutMs: options.timeout,
    onConflict: options['on-conflict'],
    queue: options.queue,
    priority: options.priority,
  };
}
