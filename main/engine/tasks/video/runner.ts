import { hasCode, messageOf } from '../../../../shared/errors.ts';
import { removePart } from '../../transfer/single/destination.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import { asExpiredLink } from '../../transfer/expired-link.ts';
import { markAsDownloaded } from '../../../base/fs/mark-of-the-web.ts';
import { createHttpClient } from '../../http/client.ts';
import { asOutage } from '../../http/offline.ts';
import type { TaskRunner } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import { removeScratch } from './remux.ts';
import { HlsDownload } from './video-download.ts';
import { bytesOf, type HlsCheckpoint, type HlsContext } from './spec.ts';
import { StreamSource } from './segment-fetcher.ts';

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

export function createRunner(services: Services): TaskRunner<DownloadSpec, HlsCheckpoint> {
  const { workers, store } = services;
  const http = services.shared(createHttpClient);

  async function downloadFrom(
    [link = '', ...mirrors]: string[],
    context: HlsContext,
  ): Promise<void> {
    const connections = context.task.spec.connections ?? store.settings.current.connections;
    try {
      await new HlsDownload(
        context,
        new StreamSource(link, http, context),
        connections,
        workers,
      ).run();
    } catch (error) {
      if (mirrors.length === 0 || !hasCode(error, ...SERVER_FAULTS)) throw error;
      context.log(`${error.message} Trying the next mirror.`);
      await downloadFrom(mirrors, context);
    }
  }

  return {
    async run(context) {
      const { task } = context;
      const { hostname, origin } = new URL(task.spec.urls[0] ?? '');
      try {
        await downloadFrom(task.spec.urls, context);
      } catch (error) {
        // Pieces that were still in memory are no progress.
        const keptBytes = task.checkpoint ? bytesOf(task.checkpoint.assembly) : 0;
        context.setProgress(keptBytes, task.totalBytes);
        throw asOutage(asExpiredLink(error, keptBytes), {
          hostname,
          wasReached: task.checkpoint !== null,
          unattended: task.foregroundRun === 0,
        });
      }
      // A skipped file has no checkpoint, and is the user's own.
      if (task.checkpoint === null) return;
      await markAsDownloaded(task.checkpoint.placement.path, origin).catch((error: unknown) =>
        context.log(`The file could not be marked as downloaded: ${messageOf(error)}`),
      );
    },
    async discard(_, { placement, scratchPath }) {
      await removeScratch(scratchPath);
      await removePart(placement);
    },
  };
}
