import { basename } from 'node:path';
import type { Added, Submission } from '../../../../shared/api/submission.ts';
import type { Queue } from '../../queue/queue.ts';
import type { TaskDraft } from '../../queue/task-runner.ts';
import type { Services } from '../../core/services.ts';
import { acceptFolders } from './roots.ts';
import type { SyncSpec } from './spec.ts';

export async function addSyncTask(
  spec: SyncSpec,
  submission: Submission,
  services: Services,
  queue: Queue,
  pairName?: string,
): Promise<Added> {
  const { left: source, right: dir } = spec.folders;
  const { host } = await acceptFolders(spec.folders, services);
  const name =
    'undoes' in spec ? `Undo sync run ${spec.undoes}` : (pairName ?? `Sync ${basename(source)}`);
  // A command may take up an unfinished run, but a finished one must never stand in for it.
  const variant = String(Math.random());
  const stored = 'undoes' in spec ? spec : { ...spec, requestedAt: Date.now() };
  const draft: TaskDraft<SyncSpec> = {
    kind: 'sync',
    host,
    source,
    name,
    dir,
    spec: stored,
    variant,
  };
  return queue.enqueuer.add(
    { items: [draft], draft: () => draft, describe: () => source },
    submission,
  );
}
