import { formatDuration } from '../../../shared/format.ts';
import type { PhaseTimings, Task, WaitReason } from '../../../shared/task.ts';
import { traitsOf } from '../../../shared/task-kinds.ts';
import { queueLabel } from '../../state/queues.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';

/** One line on where a task stands: why it failed, what it waits for, or how far it is. */
export function statusText(task: Task, now: number): string {
  return statusParts(task, now).filter(Boolean).join(' · ');
}

function statusParts(task: Task, now: number): (string | false | null | undefined)[] {
  const soFar = task.bytes > 0 && amountText(task);
  switch (task.state) {
    case 'running':
      if (task.phase !== 'transferring') {
        return [`${phaseName(task, task.phase ?? 'connecting')}…`, soFar, task.notice];
      }
      return [
        amountText(task),
        format.speed(task.bytesPerSecond),
        task.secondsLeft !== null &&
          t('tasks.timeLeft', { time: formatDuration(task.secondsLeft) }),
        task.notice,
      ];
    case 'waiting':
      return [waitText(task.waitingFor ?? { type: 'slot' }, now), task.error?.message];
    case 'paused':
      return [t('tasks.state.paused'), soFar, task.notice];
    case 'done':
      return [t('tasks.state.done'), format.bytes(task.bytes), task.notice];
    case 'failed':
      return [t('tasks.state.failed'), task.error?.message];
    case 'cancelled':
      return [t('tasks.state.cancelled'), task.notice];
  }
}

function waitText(reason: WaitReason, now: number): string {
  const timeUntil = (at: number) => formatDuration(Math.max(Math.ceil((at - now) / 1000), 1));
  switch (reason.type) {
    case 'slot':
      return t('tasks.wait.slot');
    case 'queue-paused':
      return t('tasks.wait.queuePaused');
    case 'queue-limit':
      return t('tasks.wait.queueLimit', { queue: reason.queue });
    case 'queue-hours':
      return t('tasks.wait.queueHours', {
        queue: queueLabel(reason.queue),
        time: format.weekdayAndTime(reason.opensAt),
      });
    case 'host-limit':
      return t('tasks.wait.hostLimit', { host: reason.host });
    case 'host-cooldown':
      return t('tasks.wait.hostCooldown', { host: reason.host, time: timeUntil(reason.until) });
    case 'network':
    case 'battery':
    case 'metered':
      return t(`tasks.wait.${reason.type}`);
    case 'not-running':
      return t('tasks.wait.slot');
    case 'stalled':
      return t('tasks.wait.stalled');
    case 'retry':
      return t('tasks.wait.retry', { time: timeUntil(reason.at) });
  }
}

/** Null while the size is unknown. */
export function fractionDone({ bytes, totalBytes }: Task): number | null {
  return totalBytes ? Math.min(bytes / totalBytes, 1) : null;
}

export function amountText({ bytes, totalBytes }: Task): string {
  return totalBytes === null || bytes === totalBytes
    ? format.bytes(bytes)
    : t('tasks.bytesOf', { bytes: format.bytes(bytes), total: format.bytes(totalBytes) });
}

export function phaseName({ kind }: Task, phase: keyof PhaseTimings): string {
  return t(`tasks.phase.${phase === 'connecting' ? traitsOf(kind).firstPhase : phase}`);
}
