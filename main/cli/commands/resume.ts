import { defineCommand } from '../command.ts';
import { runAgain } from '../foreground/run-again.ts';
import { taskIds } from '../option-values.ts';
import { reportOptions } from '../output/outcome.ts';

export const command = defineCommand({
  summary: 'Continue paused tasks until they end',
  operands: 'ID...',
  options: reportOptions,
  run: (options, operands) => runAgain('resume', taskIds(operands), options),
});
