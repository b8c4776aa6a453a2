import { basename, dirname, join } from 'node:path';
import type { copyMethods } from '../../../shared/api/copies.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { requireAbsolute } from '../disk/file-names.ts';
import { createFolder, liesWithin } from '../disk/folders.ts';
import type { Queue } from '../queue/queue.ts';
import type { TaskDraft } from '../queue/runner.ts';
import type { Services } from '../services.ts';
import { NO_HOST } from '../store/task-record.ts';
import type { CopySpec } from './copy-task.ts';

async function draftCopy(
  typed: string,
  dir: string,
  { workers }: Services,
): Promise<TaskDraft<CopySpec>> {
  const source = requireAbsolute(typed);
  const [parent, name] = [dirname(source), basename(source)];
  const entry = await workers.quick('statEntry', source);
  if (!entry) throw new SluiceError('not-found', `${source} does not exist.`);
  if (entry.kind === 'folder' && (await liesWithin(dir, source))) {
    throw new SluiceError('copy-into-itself', `The folder ${source} cannot be copied into itself.`);
  }
  if ((await liesWithin(dir, parent)) && (await liesWithin(parent, dir))) {
    throw new SluiceError(
      'copy-into-itself',
      `${join(dir, name)} cannot be copied onto itself. Choose another folder.`,
    );
  }
  return { kind: 'copy', host: NO_HOST, source, name, dir, spec: { parent, name } };
}

export function copyHandlers(services: Services, queue: Queue): Handlers<typeof copyMethods> {
  return {
    'copies.add': async (request) => {
      const dir = requireAbsolute(request.dir);
      const drafts = new Map<string, TaskDraft | SluiceError>();
      for (const source of request.sources) {
        drafts.set(source, await draftCopy(source, dir, services).catch(asRejection));
      }
      if ([...drafts.values()].some((draft) => !(draft instanceof SluiceError)))
        await createFolder(dir);
      const draft = (source: string): TaskDraft => {
        const drafted = drafts.get(source) as TaskDraft | SluiceError;
        if (drafted instanceof SluiceError) throw drafted;
        return drafted;
      };
      return queue.intake.add(
        { items: request.sources, draft, describe: (source) => source },
        request,
      );
    },
  };
}

function asRejection(error: unknown): SluiceError {
  if (error instanceof SluiceError) return error;
  throw error;
}
