import type { linkMethods } from '../../../shared/api/links.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../services.ts';
import { findKnownLinks } from './known-links.ts';

export function linkHandlers(services: Services, _queue: Queue): Handlers<typeof linkMethods> {
  return {
    'links.read': async (request) => (await import('./read-links.ts')).readLinks(request, services),
    'links.known': ({ urls }) => findKnownLinks(urls, services.store),
  };
}
