import { defineCommand } from '../command.ts';
import { taskIds } from '../option-values.ts';
import { reportOptions } from '../output/outcome.ts';
import { stopTasks } from '../task-action.ts';

export const command = defineCommand({
  summary: 'Pause tasks and keep their partial files',
  operands: 'ID...',
  options: reportOptions,
  run: (options, operands) => stopTasks('pause', taskIds(operands), options),
});
