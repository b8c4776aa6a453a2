import type { accessMethods } from '../../../shared/api/access.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../services.ts';

export function accessHandlers(_services: Services, _queue: Queue): Handlers<typeof accessMethods> {
  return {};
}
