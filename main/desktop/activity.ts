import type { EngineClient } from '../../shared/api/index.ts';
import type { Settings } from '../../shared/settings.ts';
import type { QueueSummary, Task } from '../../shared/task.ts';

/** The engine's state as of its last event. */
export interface Activity {
  readonly summary: QueueSummary;
  readonly running: Task[];
  readonly settings: Settings;
  /** Calls back at once, and after each change. */
  follow(listener: () => void): void;
}

export async function followActivity(engine: EngineClient): Promise<Activity> {
  const [summary, settings] = await Promise.all([
    engine.call('queue.summary', {}),
    engine.call('settings.get', {}),
  ]);
  const listeners: (() => void)[] = [];
  const activity: Activity = {
    ...{ summary, settings, running: [] },
    follow(listener) {
      listeners.push(listener);
      listener();
    },
  };
  function update(changes: Partial<Activity>): void {
    Object.assign(activity, changes);
    for (const listener of listeners) listener();
  }
  engine.on('tasks.changed', ({ summary, running }) => update({ summary, running }));
  engine.on('settings.changed', (settings) => update({ settings }));
  return activity;
}

export function hasWork({ counts }: QueueSummary): boolean {
  return counts.running + counts.waiting > 0;
}
