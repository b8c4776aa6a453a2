import type { Services } from '../../core/services.ts';
import type { TaskRunner } from '../../queue/task-runner.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import { FoundPlaylist } from '../../transfer/found-playlist.ts';
import { createRunner as createFileRunner } from '../http/runner.ts';
import type { DownloadCheckpoint, DownloadContext } from '../http/spec.ts';
import type { HlsCheckpoint, HlsContext } from '../video/spec.ts';

type Checkpoint = DownloadCheckpoint | HlsCheckpoint;

const isVideo = (checkpoint: Checkpoint | null): checkpoint is HlsCheckpoint =>
  checkpoint !== null && 'assembly' in checkpoint;

/**
 * Runs a link as a file, or as a video once its answer shows a playlist. The task keeps its kind,
 * so that the same command still finds it; its checkpoint tells which of the two it is.
 */
export function createRunner(services: Services): TaskRunner<DownloadSpec, Checkpoint> {
  const files = createFileRunner(services);
  const videos = async () => services.shared((await import('../video/runner.ts')).createRunner);
  return {
    async run(context) {
      if (isVideo(context.task.checkpoint)) return (await videos()).run(context as HlsContext);
      try {
        await files.run(context as DownloadContext);
      } catch (error) {
        if (!(error instanceof FoundPlaylist)) throw error;
        try {
          await (await videos()).run(context as HlsContext, error.response);
        } finally {
          error.response?.body.close();
        }
      }
    },
    discard: async (task, checkpoint) =>
      isVideo(checkpoint)
        ? (await videos()).discard(task, checkpoint)
        : files.discard(task, checkpoint),
  };
}
