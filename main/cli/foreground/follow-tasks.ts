import type { Selection } from '../../../shared/api/tasks.ts';
import { SluiceError } from '../../../shared/errors.ts';
import type { Task, TaskState } from '../../../shared/task.ts';
import type { EngineConnection } from '../../control/connect-engine.ts';
import { retryAcrossOwners } from '../retry-call.ts';

const LIVE: TaskState[] = ['waiting', 'running'];
const ENDED: TaskState[] = ['done', 'failed', 'cancelled', 'paused'];
const BATCH = 500;
/** Counting a large group has a cost, and between two small files none of them is running. */
const IDLE_CHECK_MS = 200;

export interface FollowedTasks {
  ids: number[];
  /** Selects the same tasks without naming each. */
  selection: Selection;
}

export interface TaskObserver {
  /** Each task is reported once: here, or as removed. */
  ended(tasks: Task[]): void;
  removed(id: number): void;
  running(tasks: Task[]): void;
  /** None runs; this is the first in line. */
  waiting(task: Task): void;
  /** Makes room on the terminal for something else. */
  clearProgress(): void;
  /** Settles when the output can take more. */
  flushed(): Promise<void>;
}

/**
 * Follows tasks until each has ended or is gone, across changes of owner. An interrupt pauses them.
 * Events only speed this up: anything that they might miss is queried.
 */
export async function followTasks(
  engine: EngineConnection,
  { ids, selection }: FollowedTasks,
  observer: TaskObserver,
  interrupt: AbortSignal,
): Promise<void> {
  const pending = new Set(ids);
  const live = { ...selection, states: LIVE };
  let ownerChanged = false as boolean;
  let looksIdle = false as boolean;
  let failure: SluiceError | undefined;
  let idleCheck: NodeJS.Timeout | undefined;
  let wake = (): void => undefined;

  function settle(tasks: Task[]): void {
    const ours = tasks.filter((task) => pending.delete(task.id));
    if (ours.length > 0) observer.ended(ours);
    if (pending.size === 0) wake();
  }

  async function collectEnded(): Promise<void> {
    const unsettled = [...pending];
    for (let start = 0; start < unsettled.length; start += BATCH) {
      const batch = { ids: unsettled.slice(start, start + BATCH), states: ENDED };
      settle((await list(batch, BATCH)).tasks);
      await observer.flushed();
    }
  }

  /** For what happened while we were not listening. */
  async function catchUp(): Promise<void> {
    if ((await list({ ...selection, states: ENDED }, 0)).total > 0) await collectEnded();
    checkIdleSoon();
  }

  /** A task that was removed unseen is neither live nor ended. */
  async function collectRest(): Promise<void> {
    await collectEnded();
    for (const id of pending) {
      if ((await list({ ids: [id] }, 0)).total > 0) continue;
      pending.delete(id);
      observer.removed(id);
    }
  }

  function list(selected: Selection, limit: number) {
    return retryAcrossOwners(() =>
      engine.call('tasks.list', { selection: selected, offset: 0, limit }),
    );
  }

  function control(action: 'pause' | 'resume') {
    const foreground = action === 'resume';
    return retryAcrossOwners(() =>
      engine.call('tasks.control', { action, selection: live, foreground }),
    );
  }

  function checkIdleSoon(): void {
    idleCheck ??= setTimeout(() => {
      idleCheck = undefined;
      looksIdle = true;
      wake();
    }, IDLE_CHECK_MS);
  }

  const onInterrupt = (): void => wake();
  interrupt.addEventListener('abort', onInterrupt);
  const subscriptions = [
    engine.on('tasks.ended', settle),
    engine.on('tasks.changed', ({ running }) => {
      const ours = running.filter((task) => pending.has(task.id));
      observer.running(ours);
      if (ours.length === 0) checkIdleSoon();
    }),
    engine.on('engine.stalled', (error) => {
      failure = SluiceError.from(error);
      wake();
    }),
    engine.onReconnect((error) => {
      if (error) failure = SluiceError.from(error);
      ownerChanged = true;
      wake();
    }),
  ];

  try {
    await catchUp();
    while (pending.size > 0) {
      if (failure) throw failure;
      if (interrupt.aborted) {
        await control('pause');
        return await collectRest();
      } else if (ownerChanged) {
        ownerChanged = false;
        // Claims only what is still live. Adding the request again would also bring back the
        // tasks that have failed, or that the user has stopped, since the command began.
        await control('resume');
        await catchUp();
      } else if (looksIdle) {
        looksIdle = false;
        const [first] = (await list(live, 1)).tasks;
        if (!first) await collectRest();
        else if (first.state === 'waiting') observer.waiting(first);
      } else {
        await new Promise<void>((resolve) => (wake = resolve));
      }
    }
  } finally {
    clearTimeout(idleCheck);
    interrupt.removeEventListener('abort', onInterrupt);
    for (const unsubscribe of subscriptions) unsubscribe();
  }
}
