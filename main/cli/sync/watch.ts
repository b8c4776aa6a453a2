import type { ErrorCode } from '../../../shared/errors.ts';
import type { SyncSetup } from '../../../shared/sync.ts';
import type { EngineConnection } from '../../control/connect-engine.ts';
import { sluiceHome } from '../../control/home.ts';
import { onAbort, unlessAborted } from '../../base/async/abort.ts';
import { watchFolders } from '../../engine/engine.ts';
import { EXIT, type ExitStatus } from '../exit-status.ts';
import { catchInterrupt } from '../interrupt.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import type { EndedRun } from './follow-run.ts';

/** A first run that fails like this was given the wrong folders, and no change will mend that. */
const HOPELESS: (ErrorCode | undefined)[] = ['roots-overlap', 'not-found', 'folder-missing'];

/** Watches in this process, so the watch ends with the command even if the app does the runs. */
export async function watch(
  engine: EngineConnection,
  setup: SyncSetup,
  runOnce: (isFirst: boolean) => Promise<EndedRun>,
): Promise<ExitStatus> {
  const interrupt = catchInterrupt();
  const stop = new AbortController();
  onAbort(interrupt, () => stop.abort());
  let last: EndedRun | undefined;
  let endedAt = Infinity;

  async function run(): Promise<void> {
    const earlier = last;
    endedAt = Infinity;
    last = await runOnce(earlier === undefined);
    endedAt = Date.now();
    const { task } = last;
    const isHopeless = !earlier && HOPELESS.includes(task?.error?.code);
    if (isHopeless || (task?.state !== 'done' && task?.state !== 'failed')) stop.abort();
    // The history has every run, so the task list needs only the latest.
    if (earlier?.task?.state !== 'done') return;
    const selection = { ids: [earlier.task.id] };
    await retryAcrossOwners(() => engine.call('tasks.control', { action: 'remove', selection }));
  }

  const hasWork = (): Promise<boolean> =>
    unlessAborted(engine.call('sync.hasWork', { setup }), stop.signal).catch(
      () => !stop.signal.aborted,
    );
  await watchFolders(
    { setup, home: sluiceHome(), run, hasWork, busyUntil: () => endedAt },
    stop.signal,
  );
  return interrupt.aborted ? EXIT.interrupted : EXIT.failed;
}
