import { onTestFinished } from 'vitest';
import { Events } from '../../main/base/async/events.ts';
import { HostCooldowns } from '../../main/engine/core/host-cooldowns.ts';
import { Queue } from '../../main/engine/queue/queue.ts';
import type { Drafting, Runners, TaskContext } from '../../main/engine/queue/task-runner.ts';
import { openStore } from '../../main/engine/core/store/store.ts';
import { tempFolder } from './files.ts';
import { Logger } from '../../main/engine/core/logger.ts';

export function named(...names: string[]): Drafting<string> {
  return {
    items: names,
    describe: (name) => name,
    draft: (name) => ({ kind: 'download', host: '', source: name, name, dir: '', spec: null }),
  };
}

/** The real queue and store, with work that no real runner would do. */
export function scriptedQueue(run: (context: TaskContext) => Promise<void>) {
  const store = openStore(tempFolder());
  const events = new Events();
  const runners = {
    download: async () => ({ run, discard: async () => undefined }),
  } as unknown as Runners;
  const queue = new Queue({
    log: new Logger(() => undefined),
    store,
    events,
    runners,
    cooldowns: new HostCooldowns(),
    runs: 'everything',
    stopGraceMs: 50,
  });
  store.settings.update({ maxTasks: 1 });
  onTestFinished(async () => {
    await queue.close();
    store.sql.close();
  });
  const states = () =>
    Object.fromEntries(queue.views.list({}, 0, 100).tasks.map(({ name, state }) => [name, state]));
  return { queue, store, events, states };
}
