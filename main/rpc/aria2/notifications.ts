import type { EngineClient } from '../../../shared/api/index.ts';
import type { TaskState } from '../../../shared/task.ts';

const STARTED = 'aria2.onDownloadStart';
const ENDINGS: Partial<Record<TaskState, string>> = {
  paused: 'aria2.onDownloadPause',
  cancelled: 'aria2.onDownloadStop',
  done: 'aria2.onDownloadComplete',
  failed: 'aria2.onDownloadError',
};
export const NOTIFICATIONS = [STARTED, ...Object.values(ENDINGS)];

/** Turns the engine's events into aria2's. Returns the function that stops. */
export function watchTasks(
  engine: EngineClient,
  notify: (method: string, id: number) => void,
): () => void {
  const started = new Set<number>();

  const stopProgress = engine.on('tasks.changed', ({ running }) => {
    for (const { id } of running) {
      if (!started.has(id)) notify(STARTED, id);
      started.add(id);
    }
  });

  const stopEndings = engine.on('tasks.ended', (tasks) => {
    for (const { id, state } of tasks) {
      // Progress is coalesced, so a short task can end without having been seen to run.
      if (!started.delete(id) && (state === 'done' || state === 'failed')) notify(STARTED, id);
      const method = ENDINGS[state];
      if (method) notify(method, id);
    }
  });

  return () => {
    stopProgress();
    stopEndings();
  };
}
