import type { downloadMethods } from '../../../shared/api/downloads.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../services.ts';
import { downloadDrafting } from './download-drafts.ts';

export function downloadHandlers(
  services: Services,
  queue: Queue,
): Handlers<typeof downloadMethods> {
  return {
    'downloads.add': async (request) =>
      queue.intake.add(await downloadDrafting(request, services), request),
  };
}
