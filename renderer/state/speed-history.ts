export const SPEED_SECONDS = 60;
const MAX_TASKS = 200;

/** Outside React, so that recording renders nothing. */
const histories = new Map<number, { second: number; speeds: number[] }>();

export function followSpeeds(): void {
  window.sluice.on('tasks.changed', ({ running }) => {
    const second = Math.floor(performance.now() / 1000);
    for (const { id, bytesPerSecond } of running) {
      const history = histories.get(id);
      if (history?.second === second) continue;
      const speeds = [...(history?.speeds ?? []), bytesPerSecond].slice(-SPEED_SECONDS);
      // The map keeps the order of insertion, so its first task is the one that ran longest ago.
      histories.delete(id);
      histories.set(id, { second, speeds });
    }
    for (const id of histories.keys()) {
      if (histories.size <= MAX_TASKS) break;
      histories.delete(id);
    }
  });
}

/** One for each of the last seconds in which the task ran, oldest first. */
export function speedsOf(taskId: number): readonly number[] {
  return histories.get(taskId)?.speeds ?? [];
}
