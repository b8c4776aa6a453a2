import type { EngineClient } from '../../../shared/api/index.ts';
import type { RunOptions } from '../../../shared/api/sync.ts';
import { formatBytes } from '../../../shared/format.ts';
import { inEnglish, msg } from '../../../shared/messages/message.ts';
import { describeTotals } from '../../../shared/sync-words.ts';
import type { SyncSetup } from '../../../shared/sync.ts';
import { EXIT, type ExitStatus } from '../exit-status.ts';
import type { ReportOptions } from '../output/outcome.ts';
import { printLine, warn } from '../output/streams.ts';
import { describeChange, printPages, printHint } from './printing.ts';

const previewId = `command ${process.pid}`;

async function printRows(engine: EngineClient, json: boolean): Promise<void> {
  await printPages(
    (page) => engine.call('sync.previewRows', { previewId, ...page }),
    json ? 'json' : describeChange,
  );
  await engine.call('sync.closePreview', { previewId });
}

/** Prints the plan. It fails where the run would. */
export async function dryRun(
  engine: EngineClient,
  setup: SyncSetup,
  { allowMassDelete, ...options }: RunOptions,
  { json }: ReportOptions,
): Promise<ExitStatus> {
  const { totals, needsConsent } = await engine.call('sync.preview', {
    previewId,
    setup,
    ...options,
  });
  await printRows(engine, json);
  const size = totals.bytes > 0 ? ` ${formatBytes(totals.bytes)} in all.` : '';
  if (!json) printLine(`Dry run: ${describeTotals(totals, { planned: true })}${size}`);
  const refusal = allowMassDelete ? null : needsConsent;
  if (refusal) warn(refusal.message);
  printHint(refusal);
  return refusal || totals.problem > 0 ? EXIT.failed : EXIT.done;
}

export async function dryUndo(
  engine: EngineClient,
  runId: number,
  { json }: ReportOptions,
): Promise<ExitStatus> {
  const { rows, totals, edited, onlyCopies } = await engine.call('sync.previewUndo', {
    runId,
    previewId,
  });
  await printRows(engine, json);
  const summary = rows > 0 ? describeTotals(totals, { planned: true }) : 'Nothing to undo.';
  if (!json) printLine(`Dry run of undoing run ${runId}: ${summary}`);
  if (edited > 0) warn(inEnglish(msg('sync.undo.editedPlanned', { count: edited })));
  if (onlyCopies > 0) warn(inEnglish(msg('sync.undo.onlyCopies', { count: onlyCopies })));
  return totals.problem > 0 ? EXIT.failed : EXIT.done;
}
