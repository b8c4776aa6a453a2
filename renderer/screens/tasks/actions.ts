import { ListX, Pause, Play, RotateCw, X, type LucideIcon } from 'lucide-react';
import type { Selection, TaskAction } from '../../../shared/api/tasks.ts';
import {
  MAX_STARTED_AT_ONCE,
  TASK_STATES,
  type StateCounts,
  type TaskState,
} from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { confirmLoss } from '../../dialogs/confirm-loss.tsx';
import { confirmPause } from '../../dialogs/confirm-pause.ts';
import { removeTasks } from '../../state/removals.ts';
import { t } from '../../text/translate.ts';
import { forgetPausing, showPausing } from './pausing.ts';
import { countIn } from './views.ts';

export const UNFINISHED: readonly TaskState[] = ['waiting', 'running', 'paused'];

export const ACTION_ORDER = ['pause', 'resume', 'retry', 'cancel', 'remove'] as const;

/** `from` lists the states in which the window offers the action. */
export const ACTIONS: Record<TaskAction, { icon: LucideIcon; from: readonly TaskState[] }> = {
  pause: { icon: Pause, from: ['waiting', 'running'] },
  resume: { icon: Play, from: ['paused'] },
  retry: { icon: RotateCw, from: ['failed', 'cancelled'] },
  cancel: { icon: X, from: UNFINISHED },
  remove: { icon: ListX, from: TASK_STATES },
};

export function isOffered(action: TaskAction, counts: Partial<StateCounts>): boolean {
  return countIn(counts, ACTIONS[action].from) > 0;
}

export function narrow(selection: Selection, states: readonly TaskState[]): Selection {
  return { ...selection, states: states.filter((s) => selection.states?.includes(s) ?? true) };
}

/** Touches only the tasks for which the action is offered. */
export async function control(action: TaskAction, selection: Selection): Promise<void> {
  if (action === 'remove') return removeTasks(selection);
  if (action === 'pause' && !(await confirmPause(selection))) return;
  if (action === 'resume') forgetPausing();
  const controlling = call('tasks.control', {
    action,
    selection: narrow(selection, ACTIONS[action].from),
  });
  await (action === 'pause' ? showPausing(selection.ids ?? [], controlling) : controlling);
}

/** Like `control`, but asks before a cancel, the one action that cannot be taken back. */
export async function controlWithConsent(action: TaskAction, selection: Selection): Promise<void> {
  if (action === 'cancel') {
    const count = countIn(await call('tasks.count', { selection }), UNFINISHED);
    const isConfirmed = await confirmLoss({
      title: t('tasks.confirm.cancel.title', { count }),
      message: t('tasks.confirm.cancel.message', { count }),
      button: t('tasks.confirm.cancel.button', { count }),
    });
    if (!isConfirmed) return;
  }
  await control(action, selection);
}

/** Pauses what can be paused; if nothing can, resumes. */
export async function togglePause(selection: Selection): Promise<void> {
  const counts = await call('tasks.count', { selection });
  await control(isOffered('pause', counts) ? 'pause' : 'resume', selection);
}

export async function startNow(selection: Selection): Promise<void> {
  const { tasks, total } = await call('tasks.list', {
    selection: narrow(selection, ['waiting', 'paused']),
    offset: 0,
    limit: MAX_STARTED_AT_ONCE,
  });
  if (total > tasks.length)
    throw new Error(t('tasks.tooManyToStart', { max: MAX_STARTED_AT_ONCE }));
  await call('tasks.start', { ids: tasks.map(({ id }) => id) });
}
