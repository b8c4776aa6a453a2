import type { downloadEditMethods } from '../../../shared/api/download-edits.ts';
import type { downloadStreamMethods } from '../../../shared/api/download-streams.ts';
import type { downloadMethods } from '../../../shared/api/downloads.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';
import { downloadDrafting } from '../tasks/add/route-links.ts';

const edits = (): Promise<typeof import('../tasks/add/edit.ts')> => import('../tasks/add/edit.ts');

export function downloadHandlers(
  services: Services,
  queue: Queue,
): Handlers<typeof downloadMethods & typeof downloadEditMethods & typeof downloadStreamMethods> {
  const prober = async () => services.shared((await import('../tasks/add/probe.ts')).createProber);
  const streams = async () =>
    services.shared((await import('../tasks/http/streams.ts')).createStreams);
  return {
    'downloads.add': async (request) => {
      const drafting = await downloadDrafting(request, services);
      if (request.resumeFailed) {
        const { adoptFailedDownload } = await import('../tasks/add/resume-failed.ts');
        drafting.onStored = (ids) =>
          ids.forEach((id) => adoptFailedDownload(id, services.store, queue.states));
      }
      return queue.enqueuer.add(drafting, request);
    },
    'downloads.edit': async ({ id, changes }) =>
      (await edits()).editDownload(id, changes, services, queue),
    'downloads.describe': async ({ id }) => (await edits()).describeDownload(id, queue),
    'downloads.repeat': async ({ id }) => ({ id: await (await edits()).repeatTask(id, queue) }),
    'downloads.probe': async ({ url, access, skipSingleUse }) =>
      (await prober()).probeOne(url, access ?? {}, skipSingleUse),
    'downloads.probeMany': async (request) => (await prober()).probeMany(request),
    'downloads.stopProbes': async ({ ticket }) => (await prober()).stop(ticket),
    'downloads.openStream': async (request) => (await streams()).open(request),
    'downloads.readStream': async ({ id }) => (await streams()).read(id),
    'downloads.closeStream': async ({ id }) => (await streams()).close(id),
  };
}
