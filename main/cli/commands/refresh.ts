import { defineCommand } from '../command.ts';
import { UsageError } from '../exit-status.ts';
import { runAgain } from '../foreground/run-again.ts';
import { taskIds, text } from '../option-values.ts';
import { single } from '../options.ts';
import { reportOptions } from '../output/outcome.ts';
import { findTasks } from '../task-selection.ts';
import { withEngine } from '../with-engine.ts';
import { toLocalPath } from '../address-operand.ts';

export const command = defineCommand({
  summary: 'Resume a download from a new link or in another folder',
  operands: 'ID [URL]...',
  details:
    'The downloaded part is kept if the new link serves the same file.\nLinks after the first are mirrors.',
  options: {
    dir: single('DIR', text, 'Move the download to this folder', 'd'),
    ...reportOptions,
  },

  async run(options, operands) {
    const [id = 0] = taskIds(operands.slice(0, 1));
    const urls = operands.length > 1 ? operands.slice(1) : undefined;
    if (!urls && !options.dir) throw new UsageError('Give the new link, or -d DIR.');
    const [task] = await withEngine(async (engine) => {
      await engine.call('downloads.edit', {
        id,
        changes: { urls, dir: options.dir && toLocalPath(options.dir) },
      });
      return findTasks(engine, { ids: [id] });
    });
    return runAgain(task?.state === 'paused' ? 'resume' : 'retry', { ids: [id] }, options);
  },
});
