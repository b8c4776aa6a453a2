import type { EngineClient } from '../../../shared/api/index.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { canUndo } from '../../../shared/sync.ts';
import { defineCommand } from '../command.ts';
import { wholeNumber } from '../option-values.ts';
import { single } from '../options.ts';
import { reportOptions } from '../output/outcome.ts';
import { followRun } from '../sync/follow-run.ts';
import { FOLDER_OPERANDS, foldersOf } from '../sync/setup-options.ts';
import { withEngine } from '../with-engine.ts';

async function latestRun(engine: EngineClient, operands: string[]): Promise<number> {
  const runs = await engine.call('sync.runs', { folders: await foldersOf(engine, operands) });
  const run = runs.find(canUndo);
  if (!run) throw new SluiceError('unknown-item', 'These folders have no run to undo.');
  return run.id;
}

export const command = defineCommand({
  summary: 'Take back the latest sync run of two folders',
  operands: FOLDER_OPERANDS,
  details: 'Files that were edited since the run are left alone. Repeat it to go further back.',
  options: {
    run: single(
      'RUN',
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
      'This run of "sluice runs" instead',
    ),
    ...reportOptions,
  },

  run: (options, operands) =>
    withEngine(async (engine) => {
      const runId = options.run ?? (await latestRun(engine, operands));
      const request = { runId, group: { name: 'sluice undo', foreground: true } };
      return (await followRun(engine, () => engine.call('sync.undo', request), options)).status;
    }),
});
