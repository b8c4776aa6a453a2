import { defineCommand } from '../command.ts';
import { runAgain } from '../foreground/run-again.ts';
import { taskIds } from '../option-values.ts';
import { reportOptions } from '../output/outcome.ts';

export const command = defineCommand({
  summary: 'Run failed or cancelled tasks again until they end',
  operands: 'ID...',
  options: reportOptions,
  run: (options, operands) => runAgain('retry', taskIds(operands), options),
});
