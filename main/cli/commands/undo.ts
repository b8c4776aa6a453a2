import type { EngineClient } from '../../../shared/api/index.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { inEnglish, msg } from '../../../shared/messages/message.ts';
import { canUndo, type SyncRun } from '../../../shared/sync.ts';
import { defineCommand } from '../command.ts';
import { UsageError } from '../exit-status.ts';
import { wholeNumber } from '../option-values.ts';
import { flag, single } from '../options.ts';
import { reportOptions } from '../output/outcome.ts';
import { warn } from '../output/streams.ts';
import { followRun } from '../sync/follow-run.ts';
import { FOLDER_OPERANDS, foldersOf } from '../sync/setup-options.ts';
import { withEngine } from '../with-engine.ts';

/** A run that is under way, or was killed before its first change, is still the latest run. */
function isLatestSync(run: SyncRun, index: number): boolean {
  const isUnfinished = index === 0 && (run.state === 'stopped' || run.state === 'running');
  return run.kind !== 'undo' && (canUndo(run) || (isUnfinished && !run.undone));
}

async function latestRun(engine: EngineClient, operands: string[], redo: boolean): Promise<number> {
  const runs = await engine.call('sync.runs', { folders: await foldersOf(engine, operands) });
  const run = runs.find(
    redo ? (each) => each.kind === 'undo' && !each.isRedo && canUndo(each) : isLatestSync,
  );
  if (!run)
    throw new SluiceError('unknown-item', msg(redo ? 'sync.undo.noUndo' : 'sync.undo.noRun'));
  return run.id;
}

async function warnOfOnlyCopies(engine: EngineClient, runId: number): Promise<void> {
  // If the preview fails, the undo fails too and reports why.
  const preview = await engine.call('sync.previewUndo', { runId }).catch(() => undefined);
  const count = preview?.onlyCopies ?? 0;
  if (count > 0) warn(inEnglish(msg('sync.undo.onlyCopies', { count })));
}

export const command = defineCommand({
  summary: 'Undo the latest sync run of two folders',
  operands: FOLDER_OPERANDS,
  details: 'Files that were edited since the run are not changed. Repeat it to go further back.',
  options: {
    run: single(
      'RUN',
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
      'Undo this run instead; "sluice runs" lists them',
    ),
    redo: flag('Reverse the latest undo instead'),
    'dry-run': flag('Print what would be done, and change nothing', 'n'),
    ...reportOptions,
  },

  run(options, operands) {
    if (options.redo && options.run !== undefined)
      throw new UsageError('--redo and --run cannot be used together.');
    return withEngine(async (engine) => {
      const runId = options.run ?? (await latestRun(engine, operands, options.redo));
      if (options['dry-run'])
        return (await import('../sync/dry-run.ts')).dryUndo(engine, runId, options);
      await warnOfOnlyCopies(engine, runId);
      const request = { runId, group: { name: 'sluice undo', foreground: true } };
      return (await followRun(engine, () => engine.call('sync.undo', request), options)).status;
    });
  },
});
