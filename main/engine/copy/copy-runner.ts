import { partNameOf } from '../disk/file-names.ts';
import { openLocation } from '../locations/addresses.ts';
import { childPath } from '../locations/entries.ts';
import { walk } from '../locations/walk.ts';
import type { TaskRunner } from '../queue/runner.ts';
import type { Services } from '../services.ts';
import { runCopy } from './copy-run.ts';
import { partTagOf, type CopyCheckpoint, type CopySpec } from './copy-task.ts';

export function createRunner(services: Services): TaskRunner<CopySpec, CopyCheckpoint> {
  return {
    async run(context) {
      const from = await openLocation(context.task.spec.parent, services);
      const to = await openLocation(context.task.dir, services);
      await runCopy(from, to, context, services.workers);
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
