import { hasCode } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import type { Services } from '../../core/services.ts';
import type { HttpResponse } from '../../http/client.ts';
import { asOutage } from '../../http/offline.ts';
import type { TaskRunner } from '../../queue/task-runner.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import { asExpiredLink } from '../../transfer/expired-link.ts';
import { createHostConnections } from '../../transfer/host-connections.ts';
import { withLowestSpeed } from '../../transfer/lowest-speed.ts';
import { removePart } from '../../transfer/single/destination.ts';
import { removeScratch } from './remux.ts';
import { StreamSource } from './segment-fetcher.ts';
import { bytesOf, type HlsCheckpoint, type HlsContext } from './spec.ts';
import { HlsDownload } from './video-download.ts';

/** What a server can be to blame for, so that a mirror is worth a try. */
const SERVER_FAULTS = [
  'timeout',
  'network',
  'host-not-found',
  'connection-refused',
  'tls',
  'forbidden',
  'not-found',
  'server-busy',
  'http-status',
  'bad-response',
  'link-expired',
  'truncated',
] as const;

export interface VideoRunner extends TaskRunner<DownloadSpec, HlsCheckpoint> {
  /** `playlist` is the link's answer, where another runner has already asked for it. */
  run(context: HlsContext, playlist?: HttpResponse): Promise<void>;
}

export function createRunner(services: Services): VideoRunner {
  const { workers, store } = services;
  const hosts = services.shared(createHostConnections);

  async function downloadFrom(
    [link = '', ...mirrors]: string[],
    context: HlsContext,
    playlist?: HttpResponse,
  ): Promise<void> {
    const connections = context.task.spec.connections ?? store.settings.current.connections;
    const source = new StreamSource(link, hosts, context, playlist);
    try {
      await new HlsDownload(context, source, connections, workers).run();
    } catch (error) {
      if (mirrors.length === 0 || !hasCode(error, ...SERVER_FAULTS)) throw error;
      context.log(msg('video.next-mirror', { cause: error.template }));
      await downloadFrom(mirrors, context);
    }
  }

  return {
    async run(context, playlist) {
      const { task } = context;
      const unread = [playlist];
      try {
        await withLowestSpeed(context, (own) => downloadFrom(task.spec.urls, own, unread.pop()));
      } catch (error) {
        // Pieces that were still in memory are no progress.
        const keptBytes = task.checkpoint ? bytesOf(task.checkpoint.assembly) : 0;
        context.setProgress(keptBytes, task.totalBytes);
        throw asOutage(asExpiredLink(error, keptBytes), {
          hostname: new URL(task.spec.urls[0] ?? '').hostname,
          wasReached: task.checkpoint !== null,
          unattended: task.foregroundRun === 0,
        });
      }
    },
    async discard(_, { placement, scratchPath }) {
      await removeScratch(scratchPath);
      await removePart(placement);
    },
  };
}
