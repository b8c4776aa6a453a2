import { defineCommand } from '../command.ts';
import { runAgain } from '../foreground/run-again.ts';
import { reportOptions } from '../output/outcome.ts';
import { idsOrAll } from '../task-selection.ts';

export const command = defineCommand({
  summary: 'Retry failed or cancelled tasks and wait for them to finish',
  operands: 'ID... | all',
  keywords: ['all'],
  details: '"all" retries every failed task, but no cancelled ones.',
  options: reportOptions,
  run: (options, operands) => runAgain('retry', idsOrAll(operands, ['failed']), options),
});
