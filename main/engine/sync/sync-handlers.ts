import type { syncMethods } from '../../../shared/api/sync.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../services.ts';

export function syncHandlers(_services: Services, _queue: Queue): Handlers<typeof syncMethods> {
  return {};
}
