import { defineCommand } from '../command.ts';
import { reportOptions } from '../output/outcome.ts';
import { stopTasks } from '../task-action.ts';
import { idsOrAll } from '../task-selection.ts';

export const command = defineCommand({
  summary: 'Pause tasks and keep their partial files',
  operands: 'ID... | all',
  keywords: ['all'],
  details: '"all" pauses every running and waiting task.',
  options: reportOptions,
  run: (options, operands) =>
    stopTasks('pause', idsOrAll(operands, ['running', 'waiting']), options),
});
