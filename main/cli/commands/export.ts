import { EXPORT_FORMATS } from '../../../shared/link-forms.ts';
import { TASK_STATES } from '../../../shared/task.ts';
import { defineCommand } from '../command.ts';
import { EXIT } from '../exit-status.ts';
import { oneOf, taskIds } from '../option-values.ts';
import { repeated, single } from '../options.ts';
import { printable } from '../output/printable.ts';
import { stdout, warn } from '../output/streams.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { withEngine } from '../with-engine.ts';

export const command = defineCommand({
  summary: "Export the queue's downloads as a link list or CSV",
  operands: '[ID]...',
  details: '"sluice get -i" reads the result. Logins and headers are left out.',
  options: {
    format: single('FORMAT', oneOf(EXPORT_FORMATS), 'links (default), aria2 or csv'),
    state: repeated(
      'STATE',
      oneOf(TASK_STATES),
      `Only tasks in this state: ${TASK_STATES.join(', ')}`,
    ),
  },

  run({ format = 'links', state }, operands) {
    const selection = {
      ...(operands.length > 0 && { ids: taskIds(operands) }),
      ...(state.length > 0 && { states: state }),
    };
    return withEngine(async (engine) => {
      const { text, count } = await retryAcrossOwners(() =>
        engine.call('links.export', { selection, format }),
      );
      stdout.write(text.replace(/[^\t\r\n]+/g, printable));
      if (count === 0) warn('There are no downloads to export.');
      return EXIT.done;
    });
  },
});
