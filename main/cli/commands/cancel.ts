import { defineCommand } from '../command.ts';
import { taskIds } from '../option-values.ts';
import { reportOptions } from '../output/outcome.ts';
import { stopTasks } from '../task-action.ts';

export const command = defineCommand({
  summary: 'Cancel tasks and delete their partial files',
  operands: 'ID...',
  options: reportOptions,
  run: (options, operands) => stopTasks('cancel', { ids: taskIds(operands) }, options),
});
