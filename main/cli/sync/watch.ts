import type { RunOptions } from '../../../shared/api/sync.ts';
import { SluiceError, type ErrorCode } from '../../../shared/errors.ts';
import type { SyncSetup } from '../../../shared/sync.ts';
import { deferred, ignore, onAbort } from '../../base/async/abort.ts';
import type { EngineConnection } from '../../control/connect-engine.ts';
import { EXIT, type ExitStatus } from '../exit-status.ts';
import { catchInterrupt } from '../interrupt.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import type { EndedRun } from './follow-run.ts';

/** A first run that fails like this was given the wrong folders, and no change will mend that. */
const WRONG_FOLDERS: (ErrorCode | undefined)[] = ['roots-overlap', 'not-found', 'folder-missing'];

/** Makes each run that the engine's watch asks for. `firstOptions` hold for the first run only. */
export async function watch(
  engine: EngineConnection,
  setup: SyncSetup,
  firstOptions: RunOptions,
  runOnce: (options: RunOptions) => Promise<EndedRun>,
): Promise<ExitStatus> {
  const interrupt = catchInterrupt();
  const watchId = crypto.randomUUID();
  let last: EndedRun | undefined;
  try {
    for (let due; (due = await nextRun(engine, watchId, setup, interrupt));) {
      const earlier = last;
      last = await runOnce({ ...due, ...(!earlier && firstOptions) });
      const { task } = last;
      if (!earlier && WRONG_FOLDERS.includes(task?.error?.code)) break;
      if (task?.state !== 'done' && task?.state !== 'failed') break;
      // The history has every run, so the task list needs only the latest.
      if (earlier?.task?.state !== 'done' || earlier.task.id === task.id) continue;
      const selection = { ids: [earlier.task.id] };
      await retryAcrossOwners(() => engine.call('tasks.control', { action: 'remove', selection }));
    }
  } finally {
    await engine.call('sync.unwatch', { watchId }).catch(ignore);
  }
  return interrupt.aborted ? EXIT.interrupted : EXIT.failed;
}

/** Resolves with the options of the next run, or with undefined on an interrupt. */
async function nextRun(
  engine: EngineConnection,
  watchId: string,
  setup: SyncSetup,
  interrupt: AbortSignal,
): Promise<RunOptions | undefined> {
  if (interrupt.aborted) return undefined;
  const due = deferred<RunOptions | undefined>();
  const proceed = (): void =>
    void retryAcrossOwners(() => engine.call('sync.watch', { watchId, setup })).catch(due.reject);
  const subscriptions = [
    onAbort(interrupt, () => due.resolve(undefined)),
    engine.on('sync.watchDue', (event) => event.watchId === watchId && due.resolve(event.options)),
    // The watch ended with the engine's last owner.
    engine.onReconnect((error) => (error ? due.reject(SluiceError.from(error)) : proceed())),
  ];
  proceed();
  return due.promise.finally(() => subscriptions.forEach((unsubscribe) => unsubscribe()));
}
