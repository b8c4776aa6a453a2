import type { RunOptions } from '../../../shared/api/sync.ts';
import { defineCommand } from '../command.ts';
import { UsageError } from '../exit-status.ts';
import { flag } from '../options.ts';
import { reportOptions } from '../output/outcome.ts';
import { submissionOptions, toSubmission } from '../submission-options.ts';
import { followRun } from '../sync/follow-run.ts';
import { printHint } from '../sync/printing.ts';
import { FOLDER_OPERANDS, setupOf, setupOptions, withOptions } from '../sync/setup-options.ts';
import { withEngine } from '../with-engine.ts';

const { limit, retries, 'retry-wait': retryWait, timeout, queue, priority } = submissionOptions;
/** A run is one task, and what it replaces is always kept. */
const NOT_FOR_SYNC = { jobs: undefined, 'fail-fast': false, 'on-conflict': undefined };

export const command = defineCommand({
  summary: 'Sync the contents of folder A to folder B, or both ways',
  operands: FOLDER_OPERANDS,
  details:
    'update copies new and newer files, mirror makes B like A, and two-way carries changes both\n' +
    'ways. Replaced and deleted files are kept in .sluice/versions/. See also "sluice undo".',
  options: {
    ...setupOptions,
    'dry-run': flag('Print what would be done, and change nothing', 'n'),
    watch: flag('Keep running, and sync again after every change'),
    'allow-mass-delete': flag('Continue even if most of a side would be deleted'),
    'copy-back': flag('Copy deleted files back, instead of deleting them on the other side'),
    reset: flag('Forget earlier runs, and accept folders that have been replaced'),
    ...{ limit, retries, 'retry-wait': retryWait, timeout, queue, priority },
    ...reportOptions,
  },

  run(options, operands) {
    if (options.watch && options['dry-run'])
      throw new UsageError('--watch and --dry-run cannot be used together.');
    const { 'allow-mass-delete': allowMassDelete, 'copy-back': copyBack, reset } = options;
    if (allowMassDelete && copyBack)
      throw new UsageError('--allow-mass-delete and --copy-back cannot be used together.');
    const runOptions = { allowMassDelete, copyBack, reset };
    const useStoredRetention = options['keep-versions'] === undefined;
    const submission = toSubmission('sluice sync', { ...options, ...NOT_FOR_SYNC });
    return withEngine(async (engine) => {
      const setup = withOptions(await setupOf(engine, operands), options);
      if (options['dry-run'])
        return (await import('../sync/dry-run.ts')).dryRun(engine, setup, runOptions, options);
      const runOnce = async (given: RunOptions) => {
        const request = { ...submission, setup, options: { ...given, useStoredRetention } };
        const ended = await followRun(engine, () => engine.call('sync.add', request), options);
        printHint(ended.task?.error);
        return ended;
      };
      if (options.watch)
        return (await import('../sync/watch.ts')).watch(engine, setup, runOptions, runOnce);
      return (await runOnce(runOptions)).status;
    });
  },
});
