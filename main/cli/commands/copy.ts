import { resolve } from 'node:path';
import { defineCommand } from '../command.ts';
import { UsageError } from '../exit-status.ts';
import { runRequest } from '../foreground/run-request.ts';
import { reportOptions } from '../output/outcome.ts';
import { submissionOptions, toSubmission } from '../submission-options.ts';

export const command = defineCommand({
  summary: 'Copy files and folders into a folder',
  operands: 'SOURCE... DEST_DIR',
  details:
    'Times and modes are kept, and DEST_DIR is created if it is missing.\n' +
    'Ctrl-C pauses. The same command again resumes, also after a crash.',
  options: { ...submissionOptions, ...reportOptions },

  run(options, operands) {
    // An unset shell variable must not come to mean the current folder.
    if (operands.includes('')) throw new UsageError('A path is empty.');
    const sources = operands.map((path) => resolve(path));
    const dir = sources.pop();
    if (!dir || sources.length === 0) {
      throw new UsageError('Give what to copy, and then the folder to copy it into.');
    }
    const request = { ...toSubmission('sluice copy', options), sources, dir };
    return runRequest(
      {
        add: (engine) => engine.call('copies.add', request),
        origin: (index) => ({ source: sources[index] ?? '' }),
      },
      options,
    );
  },
});
