import type { EngineMethods } from '../../shared/api/index.ts';
import type { Handlers } from '../../shared/api/method.ts';
import { copyHandlers } from './copy/copy-handlers.ts';
import { downloadHandlers } from './download/download-handlers.ts';
import { queueHandlers } from './queue/queue-handlers.ts';
import type { Queue } from './queue/queue.ts';
import type { Runners, TaskRunner } from './queue/runner.ts';
import type { Services } from './services.ts';
import { settingsHandlers } from './settings-handlers.ts';
import { accessHandlers } from './access/access-handlers.ts';
import { linkHandlers } from './links/link-handlers.ts';
import { syncHandlers } from './sync/sync-handlers.ts';
import { locationHandlers } from './locations/location-handlers.ts';
import { organiseHandlers } from './organise/organise-handlers.ts';

type RunnerModule = { createRunner: (services: Services) => TaskRunner };

/** One line for each kind of task. */
export function createRunners(services: Services): Runners {
  const lazy = (load: () => Promise<RunnerModule>): (() => Promise<TaskRunner>) => {
    let runner: Promise<TaskRunner> | undefined;
    return () => (runner ??= load().then(({ createRunner }) => createRunner(services)));
  };
  return {
    download: lazy(() => import('./download/download-runner.ts')),
    hls: lazy(() => import('./hls/hls-runner.ts')),
    sync: lazy(() => import('./sync/sync-runner.ts')),
    copy: lazy(() => import('./copy/copy-runner.ts')),
  };
}

/** One line for each family of methods. */
export function createHandlers(services: Services, queue: Queue): Handlers<EngineMethods> {
  return {
    ...queueHandlers(services, queue),
    ...settingsHandlers(services, queue),
    ...downloadHandlers(services, queue),
    ...copyHandlers(services, queue),
    ...organiseHandlers(services, queue),
    ...locationHandlers(services, queue),
    ...syncHandlers(services, queue),
    ...linkHandlers(services, queue),
    ...accessHandlers(services, queue),
  };
}
