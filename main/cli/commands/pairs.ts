import type { PairStatus } from '../../../shared/sync.ts';
import { defineCommand } from '../command.ts';
import { EXIT, UsageError } from '../exit-status.ts';
import { text } from '../option-values.ts';
import { flag, single } from '../options.ts';
import { printJson, printLine } from '../output/streams.ts';
import { localTime, printTable } from '../sync/printing.ts';
import { pairNamed, setupOf, setupOptions, withOptions } from '../sync/setup-options.ts';
import { withEngine } from '../with-engine.ts';

const COLUMNS: Record<string, (pair: PairStatus) => string> = {
  NAME: ({ name }) => name,
  MODE: ({ setup }) => setup.mode,
  RUNS: ({ watch, schedule }) =>
    [watch && 'on change', schedule].filter(Boolean).join(', ') || 'by hand',
  LAST: ({ task, last }) =>
    task?.state ??
    (last
      ? `${localTime(last.at)} ${last.error ? 'failed' : (last.incomplete ?? '')}`.trim()
      : 'never'),
  FOLDERS: ({ setup }) => `${setup.left} ${setup.mode === 'two-way' ? '<->' : '->'} ${setup.right}`,
};

export const command = defineCommand({
  summary: 'List, save and remove sync pairs',
  operands: '[save NAME A B | remove NAME]',
  keywords: ['save', 'remove'],
  details:
    '"sluice sync NAME" runs a pair. Saving under a name in use replaces that pair.\n' +
    'Pairs run on schedule and on change while the app or "sluice serve" is running.',
  options: {
    ...setupOptions,
    schedule: single('CRON', text, 'Run at these times, such as "0 9 * * 1-5"'),
    watch: flag('Run after every change'),
    json: flag('Print one line of JSON for each pair'),
  },

  run: (options, [verb, name, ...folders]) =>
    withEngine(async (engine) => {
      const { json, watch, schedule = null } = options;
      const pairs = await engine.call('sync.pairs', {});
      if (verb === undefined) {
        printTable(pairs, COLUMNS, { json, whenEmpty: 'No saved pairs.' });
      } else if (verb === 'save' && name?.trim() && folders.length === 2) {
        const given = await setupOf(engine, folders);
        const { id, setup: replaced = given } = pairs.find((pair) => pair.name === name) ?? {};
        // A forgotten option must not shorten the retention of the pair that is replaced.
        const { keepVersionsDays, maxVersionsBytes } = replaced;
        const setup = withOptions({ ...given, keepVersionsDays, maxVersionsBytes }, options);
        const pair = await engine.call('sync.savePair', { id, name, setup, schedule, watch });
        if (json) printJson(pair);
        else printLine(`Saved the pair "${name}".`);
      } else if (verb === 'remove' && name && folders.length === 0) {
        await engine.call('sync.removePair', { id: (await pairNamed(engine, name)).id });
      } else
        throw new UsageError('Write "save NAME A B" or "remove NAME", or nothing for the list.');
      return EXIT.done;
    }),
});
