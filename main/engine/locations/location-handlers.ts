import type { locationMethods } from '../../../shared/api/locations.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../services.ts';

export function locationHandlers(
  _services: Services,
  _queue: Queue,
): Handlers<typeof locationMethods> {
  return {};
}
