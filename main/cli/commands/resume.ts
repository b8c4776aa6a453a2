import { defineCommand } from '../command.ts';
import { runAgain } from '../foreground/run-again.ts';
import { reportOptions } from '../output/outcome.ts';
import { idsOrAll } from '../task-selection.ts';

export const command = defineCommand({
  summary: 'Resume paused tasks and wait for them to finish',
  operands: 'ID... | all',
  keywords: ['all'],
  details: '"all" resumes every paused and waiting task.',
  options: reportOptions,
  run: (options, operands) =>
    runAgain('resume', idsOrAll(operands, ['paused', 'waiting']), options),
});
