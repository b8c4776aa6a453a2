import { EXIT, type ExitStatus } from '../exit-status.ts';
import { catchInterrupt } from '../interrupt.ts';
import type { ReportOptions } from '../output/outcome.ts';
import { Report } from '../output/report.ts';
import { warn } from '../output/streams.ts';
import { findTasks, type ChosenTasks } from '../task-selection.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { withEngine } from '../with-engine.ts';
import { followSigningIn } from './follow-signing-in.ts';

/** Puts existing tasks back in the queue, and waits for them to end. */
export function runAgain(
  action: 'resume' | 'retry' | 'start',
  chosen: ChosenTasks,
  options: ReportOptions,
): Promise<ExitStatus> {
  return withEngine(async (engine) => {
    const sources = new Map(
      (await findTasks(engine, chosen)).map((task) => [task.id, task.source]),
    );
    const ids = [...sources.keys()];
    if (ids.length === 0) {
      if (!options.quiet) warn(`There are no tasks to ${action}.`);
      return EXIT.done;
    }
    const interrupt = catchInterrupt();
    const selection = { ids };
    const { changed } = await retryAcrossOwners(() =>
      action === 'start'
        ? engine.call('tasks.start', { ids, foreground: true })
        : engine.call('tasks.control', { action, selection, foreground: true }),
    );
    const report = new Report(options, ids.length, (id) => sources.get(id) ?? '');
    try {
      await followSigningIn(engine, { ids, selection }, report, interrupt);
    } finally {
      report.clearProgress();
    }
    const status = report.conclude(interrupt.aborted);
    if (changed === 0 && status === EXIT.failed) {
      warn(
        `"${action === 'start' ? action : 'resume'}" continues a paused task; "retry" runs a failed or cancelled one again.`,
      );
    }
    return status;
  });
}
