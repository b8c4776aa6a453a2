import type { EngineClient } from '../../shared/api/index.ts';
import { SluiceError } from '../../shared/errors.ts';
import type { Task } from '../../shared/task.ts';
import { msg } from '../../shared/messages/message.ts';
import { EXIT, type ExitStatus } from './exit-status.ts';
import { outcomeOf, type ReportOptions } from './output/outcome.ts';
import { printJson, printLine, warn } from './output/streams.ts';
import { retryAcrossOwners } from './retry-call.ts';
import { withEngine } from './with-engine.ts';

const RESULTS = { pause: 'paused', cancel: 'cancelled', remove: 'removed' } as const;

/** Refuses them all if one is unknown. */
export async function findTasks(engine: EngineClient, ids: number[]): Promise<Task[]> {
  const found: Task[] = [];
  for (const id of ids) {
    const { tasks } = await retryAcrossOwners(() =>
      engine.call('tasks.list', { selection: { ids: [id] }, offset: 0, limit: 1 }),
    );
    if (tasks.length === 0) {
      throw new SluiceError('unknown-task', msg('command.unknownTask', { id }));
    }
    found.push(...tasks);
  }
  return found;
}

/** Succeeds if every task is now as asked, whether or not it already was. */
export function stopTasks(
  action: keyof typeof RESULTS,
  ids: number[],
  options: ReportOptions,
): Promise<ExitStatus> {
  return withEngine(async (engine) => {
    const result = RESULTS[action];
    const before = await findTasks(engine, ids);
    await retryAcrossOwners(() => engine.call('tasks.control', { action, selection: { ids } }));
    for (const { id, canResume } of before) {
      if (action === 'pause' && !canResume)
        warn(`Task ${id} cannot be resumed, so it will start again from the beginning.`);
    }
    let status: ExitStatus = EXIT.done;
    for (const task of action === 'remove' ? before : await findTasks(engine, ids)) {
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
