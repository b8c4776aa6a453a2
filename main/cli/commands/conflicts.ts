import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { SyncConflict } from '../../../shared/sync.ts';
import { defineCommand } from '../command.ts';
import { EXIT, UsageError } from '../exit-status.ts';
import { oneOf, text } from '../option-values.ts';
import { flag, single } from '../options.ts';
import { isTypedAs, pathText } from '../sync/path-text.ts';
import { localTime, printTable } from '../sync/printing.ts';
import { FOLDER_OPERANDS, foldersOf } from '../sync/setup-options.ts';
import { withEngine } from '../with-engine.ts';

const KEEP = { A: 'left', B: 'right', both: 'both' } as const;

const COLUMNS: Record<string, (conflict: SyncConflict) => string> = {
  FOUND: ({ foundAt }) => localTime(foundAt),
  "A'S EDIT": ({ holder, path, copyPath }) => pathText(holder === 'left' ? path : copyPath),
  "B'S EDIT": ({ holder, path, copyPath }) => pathText(holder === 'right' ? path : copyPath),
};

export const command = defineCommand({
  summary: 'List and resolve the conflicts of a two-way sync',
  operands: FOLDER_OPERANDS,
  details: 'Until a conflict is resolved, both edits are on both sides.',
  options: {
    settle: single('PATH', text, 'Resolve the conflict at this path'),
    keep: single(
      'EDIT',
      oneOf(['A', 'B', 'both'] as const),
      'Keep A, B or both; the other edit is saved as a version',
    ),
    json: flag('Print one line of JSON for each conflict'),
  },

  run({ settle, keep, json }, operands) {
    if ((settle === undefined) !== (keep === undefined))
      throw new UsageError('--settle and --keep go together.');
    return withEngine(async (engine) => {
      const folders = await foldersOf(engine, operands);
      const conflicts = await engine.call('sync.conflicts', folders);
      if (keep === undefined || settle === undefined) {
        printTable(conflicts, COLUMNS, { json, whenEmpty: 'No conflicts.' });
        return EXIT.done;
      }
      const conflict = conflicts.findLast(
        ({ path, copyPath }) => isTypedAs(path, settle) || isTypedAs(copyPath, settle),
      );
      if (!conflict)
        throw new SluiceError('unknown-item', msg('sync.notInConflict', { path: settle }));
      await engine.call('sync.resolve', { ...folders, id: conflict.id, keep: KEEP[keep] });
      return EXIT.done;
    });
  },
});
