import type { EngineMethods } from '../../shared/api/index.ts';
import type { Handlers } from '../../shared/api/method.ts';
import { copyHandlers } from './api/copies.ts';
import { downloadHandlers } from './api/downloads.ts';
import { taskHandlers } from './api/tasks.ts';
import type { Queue } from './queue/queue.ts';
import type { Runners, TaskRunner } from './queue/task-runner.ts';
import type { Services } from './core/services.ts';
import { settingsHandlers } from './api/settings.ts';
import { authHandlers } from './api/auth.ts';
import { linkHandlers } from './api/links.ts';
import { syncHandlers } from './api/sync.ts';
import { locationHandlers } from './api/locations.ts';
import { organiseHandlers } from './api/organise.ts';

type RunnerModule = { createRunner: (services: Services) => TaskRunner };

/** One line for each kind of task. */
export function createRunners(services: Services): Runners {
  const lazy = (load: () => Promise<RunnerModule>): (() => Promise<TaskRunner>) => {
    let runner: Promise<TaskRunner> | undefined;
    return () => (runner ??= load().then(({ createRunner }) => createRunner(services)));
  };
  return {
    download: lazy(() => import('./tasks/add/download-runner.ts')),
    hls: lazy(() => import('./tasks/video/runner.ts')),
    sync: lazy(() => import('./tasks/sync/runner.ts')),
    copy: lazy(() => import('./tasks/copy/runner.ts')),
  };
}

/** One line for each family of methods. */
export function createHandlers(services: Services, queue: Queue): Handlers<EngineMethods> {
  return {
    ...taskHandlers(services, queue),
    ...settingsHandlers(services, queue),
    ...downloadHandlers(services, queue),
    ...copyHandlers(services, queue),
    ...organiseHandlers(services, queue),
    ...locationHandlers(services, queue),
    ...syncHandlers(services, queue),
    ...linkHandlers(services, queue),
    ...authHandlers(services, queue),
  };
}
