import type { Submission } from '../../shared/api/submission.ts';
import { parseBytes } from '../../shared/parse-bytes.ts';
import { CONFLICT_POLICIES, PRIORITIES } from '../../shared/task.ts';
import { oneOf, secondsAsMs, text, wholeNumber } from './option-values.ts';
import { flag, single, type OptionValues } from './options.ts';

/** The options of every command that adds tasks. */
export const submissionOptions = {
  jobs: single('TASKS', wholeNumber(1, 1000), 'Tasks that run at once', 'j'),
  limit: single('RATE', parseBytes, 'Bytes a second for all tasks, such as 500K or 2M'),
  retries: single('N', wholeNumber(0, 1_000_000), 'Further tries after an error that may pass'),
  'retry-wait': single('SECONDS', secondsAsMs(0), 'A fixed wait between tries'),
  timeout: single('SECONDS', secondsAsMs(0.001), 'Give up a try after this long without a byte'),
  'fail-fast': flag('Cancel the other tasks at the first failure'),
  'on-conflict': single(
    'WHAT',
    oneOf(CONFLICT_POLICIES),
    'If a file exists: rename, skip, replace',
  ),
  queue: single('NAME', text, 'The named queue to join'),
  priority: single('LEVEL', oneOf(PRIORITIES), 'high, normal or low'),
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
