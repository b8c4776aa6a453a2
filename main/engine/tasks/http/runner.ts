import { msg } from '../../../../shared/messages/message.ts';
import type { Services } from '../../core/services.ts';
import { createHttpClient } from '../../http/client.ts';
import { asOutage } from '../../http/offline.ts';
import type { TaskRunner } from '../../queue/task-runner.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import { withLowestSpeed } from '../../transfer/lowest-speed.ts';
import { removePart } from '../../transfer/single/destination.ts';
import { HttpDownload } from './http-download.ts';
import type { SourceOptions } from './range-request.ts';
import { Source } from './source.ts';
import type { DownloadCheckpoint, DownloadContext } from './spec.ts';

export function createRunner(services: Services): TaskRunner<DownloadSpec, DownloadCheckpoint> {
  const { workers, store } = services;
  const http = services.shared(createHttpClient);
  const reachedHosts = new Set<string>();

  async function download(context: DownloadContext): Promise<void> {
    const { task, signal } = context;
    const [firstLink = '', ...mirrors] = task.spec.urls;
    const options: SourceOptions = {
      services,
      access: task.spec,
      firstLink,
      get stallTimeoutMs() {
        return context.stallTimeoutMs;
      },
      onWait: (host) => context.log(msg('download.waiting-for-host', { host })),
    };
    const first = new Source(firstLink, options);
    const sources = [first, ...mirrors.map((mirror) => new Source(mirror, options))];
    const connections = task.spec.connections ?? store.settings.current.connections;
    try {
      await new HttpDownload(context, sources, connections, workers).run();
    } catch (error) {
      if (signal.aborted) for (const { resolvedUrl } of sources) http.closeIdle(resolvedUrl.origin);
      throw asOutage(error, {
        hostname: first.url.hostname,
        wasReached: task.checkpoint !== null || reachedHosts.has(first.host),
        unattended: task.foregroundRun === 0,
      });
    }
    reachedHosts.add(first.host);
  }

  return {
    run: (context) => withLowestSpeed(context, download),
    discard: (_, { placement }) => removePart(placement),
  };
}
