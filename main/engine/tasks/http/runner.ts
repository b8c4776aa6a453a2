import { messageOf } from '../../../../shared/errors.ts';
import { removePart } from '../../transfer/single/destination.ts';
import { createHttpClient } from '../../http/client.ts';
import { asOutage } from '../../http/offline.ts';
import type { TaskRunner } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import type { DownloadCheckpoint } from './spec.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import { HttpDownload } from './http-download.ts';
import { markAsDownloaded } from '../../../base/fs/mark-of-the-web.ts';
import { Source } from './source.ts';

export function createRunner(services: Services): TaskRunner<DownloadSpec, DownloadCheckpoint> {
  const { workers, store } = services;
  const http = services.shared(createHttpClient);
  const reachedHosts = new Set<string>();
  return {
    async run(context) {
      const { task, signal } = context;
      const [link = '', ...mirrors] = task.spec.urls;
      const first = new Source(link, undefined, http, context);
      const sources = [
        first,
        ...mirrors.map((mirror) => new Source(mirror, first.url, http, context)),
      ];
      const connections = task.spec.connections ?? store.settings.current.connections;
      try {
        await new HttpDownload(context, sources, connections, workers).run();
      } catch (error) {
        if (signal.aborted)
          for (const { resolvedUrl } of sources) http.closeIdle(resolvedUrl.origin);
        const wasReached = task.checkpoint !== null || reachedHosts.has(first.host);
        throw asOutage(error, {
          hostname: first.url.hostname,
          wasReached,
          unattended: task.foregroundRun === 0,
        });
      }
      reachedHosts.add(first.host);
      // A skipped file has no checkpoint, and is the user's own.
      if (task.checkpoint === null) return;
      await markAsDownloaded(task.checkpoint.placement.path, first.url.origin).catch(
        (error: unknown) =>
          context.log(`The file could not be marked as downloaded: ${messageOf(error)}`),
      );
    },
    discard: (_, { placement }) => removePart(placement),
  };
}
