import type { Added } from '../../../shared/api/submission.ts';
import type { Task } from '../../../shared/task.ts';
import type { EngineConnection } from '../../control/connect-engine.ts';
import type { ExitStatus } from '../exit-status.ts';
import { followTasks } from '../foreground/follow-tasks.ts';
import { catchInterrupt } from '../interrupt.ts';
import type { ReportOptions } from '../output/outcome.ts';
import { Report } from '../output/report.ts';
import { warn } from '../output/streams.ts';
import { retryAcrossOwners } from '../retry-call.ts';

export interface EndedRun {
  status: ExitStatus;
  /** Undefined if it was removed from the queue. */
  task: Task | undefined;
}

/** Adds one sync task and stays until it has ended. A failure hides none of its warnings. */
export async function followRun(
  engine: EngineConnection,
  add: () => Promise<Added>,
  options: ReportOptions,
): Promise<EndedRun> {
  const interrupt = catchInterrupt();
  const startedAt = Date.now();
  const { ids, groupId } = await retryAcrossOwners(add);
  const report = new Report(options, 1, () => 'sync');
  await followTasks(engine, { ids, selection: { ids } }, report, interrupt).finally(() =>
    report.clearProgress(),
  );
  if (groupId !== null)
    await retryAcrossOwners(() => engine.call('groups.release', { id: groupId }));
  const details = await engine.call('tasks.details', { id: ids[0] ?? 0 }).catch(() => undefined);
  if (details?.task.state === 'failed') {
    const lines = details.log.filter(({ at }) => at >= startedAt);
    const messages = new Set(lines.map(({ message }) => message));
    // The report has printed that one.
    messages.delete(details.task.error?.message ?? '');
    for (const message of messages) warn(message);
  }
  return { status: report.conclude(interrupt.aborted), task: details?.task };
}
