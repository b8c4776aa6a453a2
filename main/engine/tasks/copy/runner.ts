import { isRemoteAddress } from '../../../../shared/address.ts';
import { hasCode } from '../../../../shared/errors.ts';
import { partNameOf, partTagOf } from '../../../base/fs/file-names.ts';
import { createFolderAt, openLocation } from '../../backends/open.ts';
import { childPath } from '../../backends/paths.ts';
import { walk } from '../../backends/walk.ts';
import { asOutage } from '../../http/offline.ts';
import type { TaskRunner } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import { NO_HOST } from '../../core/store/task-record.ts';
import { runCopy } from './run.ts';
import type { CopyCheckpoint, CopySpec } from './spec.ts';

export function createRunner(services: Services): TaskRunner<CopySpec, CopyCheckpoint> {
  return {
    async run(context) {
      const { task, signal } = context;
      try {
        const from = await openLocation(task.spec.parent, services, context);
        const to = await openLocation(task.dir, services, context);
        // A server may be away when work is added, so its folder is made by the first run.
        if (
          isRemoteAddress(task.dir) &&
          !task.checkpoint &&
          (await from.stat(task.spec.name, signal))
        )
          await createFolderAt(task.dir, services, signal, context);
        await runCopy(from, to, context, services.workers).catch((error: unknown) => {
          // Another task or program took the file's name meanwhile, so it gets the next one.
          if (!hasCode(error, 'target-changed') || !task.checkpoint?.isOwn) throw error;
          return runCopy(from, to, context, services.workers);
        });
      } catch (error) {
        if (task.host === NO_HOST) throw error;
        const hostname = task.host.replace(/:\d+$/, '');
        const wasReached = task.checkpoint !== null;
        throw asOutage(error, { hostname, wasReached, unattended: task.foregroundRun === 0 });
      }
    },

    /** Files that were finished stay, as they do when `cp` is stopped. */
    async discard(task, { name, staged }) {
      const { signal } = new AbortController();
      const to = await openLocation(task.dir, services);
      const tag = partTagOf(task);
      for (const [path, progress] of staged) await to.unstage({ path, ...progress });
      await to.unstage({ path: name, via: partNameOf(name, tag) });
      if ((await to.stat(name, signal))?.kind !== 'folder') return;
      for await (const { path, listing } of walk(to, name, signal)) {
        for (const entry of Array.isArray(listing) ? listing : []) {
          if (entry.name.endsWith(partNameOf('', tag)))
            await to.remove(childPath(path, entry.name), 'file', signal);
        }
      }
    },
  };
}
