import type { Task } from '../../../shared/task.ts';

function dayAndTime(at: number): string {
  const date = new Date(at);
  return `${date.toDateString().slice(0, 10)} at ${date.toTimeString().slice(0, 5)}`;
}

/** Null for an ordinary wait for a free slot. */
export function describeWait({ waitingFor: reason, name, error }: Task): string | null {
  switch (reason?.type) {
    case undefined:
    case 'slot':
    case 'queue-limit':
    case 'host-limit':
      return null;
    case 'queue-paused':
      return 'The queue is paused. Resume it in the app, or with "sluice settings queuePaused false".';
    case 'queue-hours':
      return `The queue "${reason.queue}" is outside its hours. It opens on ${dayAndTime(reason.opensAt)}.`;
    case 'host-cooldown':
      return `Waiting, because ${reason.host} asked Sluice to retry later.`;
    case 'battery':
      return 'Waiting for the computer to be plugged in. To start anyway, run "sluice settings pauseOnBattery false".';
    case 'metered':
      return 'Waiting for an unmetered connection. To start anyway, run "sluice settings pauseOnMetered false".';
    case 'network':
      return 'Waiting for the network.';
    case 'not-running':
      // The engine has just changed processes, and the command is about to take the task over.
      return null;
    case 'stalled':
      return 'Waiting until the task list can be saved again.';
    case 'retry':
      return `Will retry ${name}. ${error?.message ?? ''}`.trim();
  }
}
