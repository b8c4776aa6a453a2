import type { Task } from '../../../shared/task.ts';

/** Null for an ordinary wait for a free slot. */
export function describeWait({ waitingFor: reason, name, error }: Task): string | null {
  switch (reason?.type) {
    case undefined:
    case 'slot':
    case 'queue-hours':
    case 'queue-limit':
    case 'host-limit':
      return null;
    case 'queue-paused':
      return 'The queue is paused. Continue it in the app, or with "sluice settings queuePaused false".';
    case 'host-cooldown':
      return `Waiting, as ${reason.host} asked for a break.`;
    case 'network':
      return 'Waiting for the network.';
    case 'retry':
      return `Will try ${name} again. ${error?.message ?? ''}`.trim();
  }
}
