import { defineCommand } from '../command.ts';
import { taskIds } from '../option-values.ts';
import { reportOptions } from '../output/outcome.ts';
import { stopTasks } from '../task-action.ts';

export const command = defineCommand({
  summary: 'Take tasks off the list; finished files stay',
  operands: 'ID...',
  options: reportOptions,
  run: (options, operands) => stopTasks('remove', taskIds(operands), options),
});
