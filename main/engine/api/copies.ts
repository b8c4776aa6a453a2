import { isRemoteAddress } from '../../../shared/address.ts';
import type { copyMethods } from '../../../shared/api/copies.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { withoutCredentials } from '../../../shared/redact.ts';
import { createFolder } from '../../base/fs/folders.ts';
import { acceptAddress } from '../backends/open.ts';
import type { Queue } from '../queue/queue.ts';
import type { TaskDraft } from '../queue/task-runner.ts';
import type { Services } from '../core/services.ts';
import { draftCopy } from '../tasks/copy/create.ts';

export function copyHandlers(services: Services, queue: Queue): Handlers<typeof copyMethods> {
  return {
    'copies.add': async (request) => {
      const dir = await acceptAddress(request.dir, services, 'borrowed');
      const drafts = new Map<string, TaskDraft | SluiceError>();
      for (const source of request.sources) {
        drafts.set(source, await draftCopy(source, dir, services).catch(asRejection));
      }
      const hasWork = [...drafts.values()].some((draft) => !(draft instanceof SluiceError));
      if (hasWork && !isRemoteAddress(dir.text)) await createFolder(dir.text);
      const draft = (source: string): TaskDraft => {
        const drafted = drafts.get(source) as TaskDraft | SluiceError;
        if (drafted instanceof SluiceError) throw drafted;
        return drafted;
      };
      return queue.enqueuer.add(
        { items: request.sources, draft, describe: withoutCredentials },
        request,
      );
    },
  };
}

function asRejection(error: unknown): SluiceError {
  if (error instanceof SluiceError) return error;
  throw error;
}
