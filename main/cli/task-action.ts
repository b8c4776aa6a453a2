import { EXIT, type ExitStatus } from './exit-status.ts';
import { outcomeOf, type ReportOptions } from './output/outcome.ts';
import { printJson, printLine, warn } from './output/streams.ts';
import { retryAcrossOwners } from './retry-call.ts';
import { findTasks, listTasks, type ChosenTasks } from './task-selection.ts';
import { withEngine } from './with-engine.ts';

const RESULTS = { pause: 'paused', cancel: 'cancelled', remove: 'removed' } as const;

/** Succeeds if every task is now in the requested state, even if it already was. */
export function stopTasks(
  action: keyof typeof RESULTS,
  chosen: ChosenTasks,
  options: ReportOptions,
): Promise<ExitStatus> {
  return withEngine(async (engine) => {
    const result = RESULTS[action];
    const before = await findTasks(engine, chosen);
    if (before.length === 0 && !options.quiet) warn(`There are no tasks to ${action}.`);
    await retryAcrossOwners(() => engine.call('tasks.control', { action, selection: chosen }));
    for (const { id, canResume } of before) {
      if (action === 'pause' && !canResume)
        warn(`Task ${id} cannot be resumed, so it will start again from the beginning.`);
    }
    const ids = before.map(({ id }) => id);
    // With `all`, a task that finished in the meantime is not a failure.
    const readAgain = () =>
      'ids' in chosen ? findTasks(engine, chosen) : listTasks(engine, { ids, states: ['paused'] });
    let status: ExitStatus = EXIT.done;
    for (const task of action === 'remove' ? before : await readAgain()) {
      if (action !== 'remove' && task.state !== result) {
        warn(`Task ${task.id} cannot be ${result}: its state is ${task.state}.`);
        status = EXIT.failed;
      } else if (options.json) {
        printJson({ ...outcomeOf(task), state: result });
      } else if (!options.quiet) {
        printLine(`${result}  ${task.path ?? task.source}`);
      }
    }
    return status;
  });
}
