import { describeTotals } from '../../../shared/sync-words.ts';
import { hasChanges, type SyncRun } from '../../../shared/sync.ts';
import { defineCommand } from '../command.ts';
import { EXIT } from '../exit-status.ts';
import { wholeNumber } from '../option-values.ts';
import { flag, single } from '../options.ts';
import { describeChange, localTime, printPages, printTable } from '../sync/printing.ts';
import { FOLDER_OPERANDS, foldersOf } from '../sync/setup-options.ts';
import { withEngine } from '../with-engine.ts';

function describeResult(run: SyncRun): string {
  if (!hasChanges(run)) return 'Nothing changed.';
  const counted = hasChanges({ ...run, unconfirmed: 0 }) ? describeTotals(run.totals) : '';
  return run.unconfirmed ? `${counted} Up to ${run.unconfirmed} were under way.`.trim() : counted;
}

const COLUMNS: Record<string, (run: SyncRun) => string> = {
  RUN: ({ id }) => String(id),
  STARTED: ({ startedAt }) => localTime(startedAt),
  KIND: ({ kind }) => kind,
  STATE: ({ state, undone }) => (undone ? 'undone' : state),
  A: ({ left }) => left,
  B: ({ right }) => right,
  RESULT: (run) => run.error?.message ?? describeResult(run),
};

export const command = defineCommand({
  summary: 'Show the sync runs that changed something, newest first',
  operands: `[${FOLDER_OPERANDS}]`,
  options: {
    show: single(
      'RUN',
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
      'List what one run did to each file',
    ),
    json: flag('Print one line of JSON for each run or file'),
  },

  run: ({ show: runId, json }, operands) =>
    withEngine(async (engine) => {
      if (runId === undefined) {
        const folders = operands.length > 0 ? await foldersOf(engine, operands) : undefined;
        const runs = await engine.call('sync.runs', { folders });
        printTable(runs, COLUMNS, { json, whenEmpty: 'No runs.' });
      } else {
        await printPages(
          async (page) => (await engine.call('sync.runChanges', { runId, ...page })).changes,
          json ? 'json' : describeChange,
        );
      }
      return EXIT.done;
    }),
});
