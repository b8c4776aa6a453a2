import { defineCommand } from '../command.ts';
import { taskIds } from '../option-values.ts';
import { reportOptions } from '../output/outcome.ts';
import { stopTasks } from '../task-action.ts';

export const command = defineCommand({
  summary: 'Remove tasks from the list, keeping finished files',
  operands: 'ID...',
  options: reportOptions,
  run: (options, operands) => stopTasks('remove', { ids: taskIds(operands) }, options),
});
