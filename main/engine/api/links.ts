import type { linkMethods } from '../../../shared/api/links.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';
import { findKnownLinks } from '../links/known-links.ts';

export function linkHandlers(services: Services, _queue: Queue): Handlers<typeof linkMethods> {
  const grabs = new Map<AbortController, string | undefined>();
  const stop = (grab: AbortController): void =>
    grab.abort(new SluiceError('engine-closed', msg('links.search-stopped')));
  services.onClose(() => grabs.forEach((_, grab) => stop(grab)));
  return {
    'links.read': async (request) =>
      (await import('../links/read-links.ts')).readLinks(request, services),
    'links.known': ({ urls }) => findKnownLinks(urls, services.store),
    async 'links.grab'(request) {
      const grab = new AbortController();
      grabs.set(grab, request.ticket);
      try {
        return await (
          await import('../links/crawl/grab.ts')
        ).grabLinks(request, services, grab.signal);
      } finally {
        grabs.delete(grab);
      }
    },
    'links.stopGrab'({ ticket }) {
      for (const [grab, own] of grabs) if (own === ticket) stop(grab);
    },
    'links.export': async (request) =>
      (await import('../links/export.ts')).exportLinks(request, services),
    'links.exportToFile': async (request) =>
      (await import('../links/export.ts')).exportLinksToFile(request, services),
  };
}
