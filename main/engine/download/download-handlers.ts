import type { downloadEditMethods } from '../../../shared/api/download-edits.ts';
import type { downloadMethods } from '../../../shared/api/downloads.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../services.ts';
import { downloadDrafting } from './download-drafts.ts';

const edits = (): Promise<typeof import('./download-edits.ts')> => import('./download-edits.ts');

export function downloadHandlers(
  services: Services,
  queue: Queue,
): Handlers<typeof downloadMethods & typeof downloadEditMethods> {
  return {
    'downloads.add': async (request) =>
      queue.intake.add(await downloadDrafting(request, services), request),
    'downloads.edit': async ({ id, changes }) =>
      (await edits()).editDownload(id, changes, services, queue),
    'downloads.describe': async ({ id }) => (await edits()).describeDownload(id, queue),
    'downloads.repeat': async ({ id }) => ({ id: await (await edits()).repeatTask(id, queue) }),
    'downloads.probe': async ({ url, access }) =>
      services.shared((await import('./probe.ts')).createProbe)(url, access ?? {}),
  };
}
