import type { EngineClient } from '../../../shared/api/index.ts';
import type { RunOptions } from '../../../shared/api/sync.ts';
import { formatBytes } from '../../../shared/format.ts';
import { describeTotals } from '../../../shared/sync-words.ts';
import type { SyncSetup } from '../../../shared/sync.ts';
import { EXIT, type ExitStatus } from '../exit-status.ts';
import type { ReportOptions } from '../output/outcome.ts';
import { printLine, warn } from '../output/streams.ts';
import { describeChange, printPages, printWayOn } from './printing.ts';

/** Prints the plan. It fails where the run would. */
export async function dryRun(
  engine: EngineClient,
  setup: SyncSetup,
  { reset, allowMassDelete }: RunOptions,
  { json }: ReportOptions,
): Promise<ExitStatus> {
  const previewId = `command ${process.pid}`;
  const { totals, needsConsent } = await engine.call('sync.preview', { previewId, setup, reset });
  await printPages(
    (page) => engine.call('sync.previewRows', { previewId, ...page }),
    json ? 'json' : describeChange,
  );
  await engine.call('sync.closePreview', { previewId });
  const size = totals.bytes > 0 ? ` ${formatBytes(totals.bytes)} in all.` : '';
  if (!json) printLine(`Dry run: ${describeTotals(totals, { planned: true })}${size}`);
  const refusal = allowMassDelete ? null : needsConsent;
  if (refusal) warn(refusal.message);
  printWayOn(refusal?.code);
  return refusal || totals.problem > 0 ? EXIT.failed : EXIT.done;
}
