import type { organiseMethods } from '../../../shared/api/organise.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';

export function organiseHandlers(
  _services: Services,
  queue: Queue,
): Handlers<typeof organiseMethods> {
  return {
    'queue.checkClock': () => queue.limitsChanged(),
    'queue.reportSystemState': (state) => queue.system.report(state),
  };
}
