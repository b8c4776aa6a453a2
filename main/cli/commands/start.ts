import { MAX_STARTED_AT_ONCE } from '../../../shared/task.ts';
import { defineCommand } from '../command.ts';
import { UsageError } from '../exit-status.ts';
import { runAgain } from '../foreground/run-again.ts';
import { taskIds } from '../option-values.ts';
import { reportOptions } from '../output/outcome.ts';

export const command = defineCommand({
  summary: 'Start waiting or paused tasks now, ignoring queue limits',
  operands: 'ID...',
  details: 'The command waits for them to finish. Speed limits still apply.',
  options: reportOptions,
  run(options, operands) {
    const ids = taskIds(operands);
    if (ids.length > MAX_STARTED_AT_ONCE)
      throw new UsageError(`At most ${MAX_STARTED_AT_ONCE} tasks can be started at once.`);
    return runAgain('start', { ids }, options);
  },
});
