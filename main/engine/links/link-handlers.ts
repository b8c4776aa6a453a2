import type { linkMethods } from '../../../shared/api/links.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../services.ts';

export function linkHandlers(_services: Services, _queue: Queue): Handlers<typeof linkMethods> {
  return {};
}
