import { Pause, Play, RotateCw, Trash2, X, type LucideIcon } from 'lucide-react';
import type { Selection, TaskAction } from '../../../shared/api/tasks.ts';
import { TASK_STATES, type StateCounts, type TaskState } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { confirmLoss } from '../../dialogs/confirm-loss.tsx';
import { t } from '../../text/translate.ts';
import { countIn } from './views.ts';

export const UNFINISHED: readonly TaskState[] = ['waiting', 'running', 'paused'];
const MAY_HOLD_PARTIAL_DATA: readonly TaskState[] = [...UNFINISHED, 'failed'];

export const ACTION_ORDER = ['pause', 'resume', 'retry', 'cancel', 'remove'] as const;

/** `from` lists the states in which the window offers the action. */
export const ACTIONS: Record<TaskAction, { icon: LucideIcon; from: readonly TaskState[] }> = {
  pause: { icon: Pause, from: ['waiting', 'running'] },
  resume: { icon: Play, from: ['paused'] },
  retry: { icon: RotateCw, from: ['failed', 'cancelled'] },
  cancel: { icon: X, from: UNFINISHED },
  remove: { icon: Trash2, from: TASK_STATES },
};

export function isOffered(action: TaskAction, counts: Partial<StateCounts>): boolean {
  return countIn(counts, ACTIONS[action].from) > 0;
}

function narrow(selection: Selection, states: readonly TaskState[]): Selection {
  return { ...selection, states: states.filter((s) => selection.states?.includes(s) ?? true) };
}

export async function countByState(selection: Selection): Promise<Partial<StateCounts>> {
  const counts: Partial<StateCounts> = {};
  await Promise.all(
    (selection.states ?? TASK_STATES).map(async (state) => {
      const only = { ...selection, states: [state] };
      counts[state] = (await call('tasks.list', { selection: only, offset: 0, limit: 0 })).total;
    }),
  );
  return counts;
}

/** Touches only the tasks for which the action is offered, and asks nothing. */
export async function control(action: TaskAction, selection: Selection): Promise<void> {
  const narrowed = narrow(selection, ACTIONS[action].from);
  if (narrowed.states?.length) await call('tasks.control', { action, selection: narrowed });
}

/** Like `control`, but asks first where partial data would be deleted. */
export async function controlWithConsent(action: TaskAction, selection: Selection): Promise<void> {
  if (action === 'cancel' || action === 'remove') {
    const counts = await countByState(narrow(selection, ACTIONS[action].from));
    const count = countIn(counts);
    const atRisk = countIn(counts, MAY_HOLD_PARTIAL_DATA);
    const agreed =
      atRisk === 0 ||
      (await confirmLoss({
        title: t(`tasks.confirm.${action}.title`, { count }),
        message: t('tasks.confirm.loss', { count: atRisk }),
        button: t(`tasks.confirm.${action}.button`, { count }),
      }));
    if (!agreed) return;
  }
  await control(action, selection);
}

/** Pauses what can be paused; if nothing can, resumes. */
export async function togglePause(selection: Selection): Promise<void> {
  const counts = await countByState(selection);
  await control(isOffered('pause', counts) ? 'pause' : 'resume', selection);
}

export const MOVES = ['top', 'up', 'down', 'bottom'] as const;
export type Move = (typeof MOVES)[number];

export const MOVE_CHORDS: Record<Move, string> = {
  top: 'Alt+Home',
  up: 'Alt+ArrowUp',
  down: 'Alt+ArrowDown',
  bottom: 'Alt+End',
};

export async function moveToEnd(selection: Selection, to: 'top' | 'bottom'): Promise<void> {
  await call('tasks.move', { selection, to });
}

/** Takes the task at `index` of a view past its neighbour in that view. */
export async function moveOneStep(view: Selection, id: number, index: number, to: 'up' | 'down') {
  const selection = { ids: [id] };
  const offset = Math.max(index - 1, 0);
  const { tasks } = await call('tasks.list', { selection: view, offset, limit: 5 });
  const position = tasks.findIndex((task) => task.id === id);
  if (position < 0 || !tasks[to === 'up' ? position - 1 : position + 1]) return;
  const before = tasks[to === 'up' ? position - 1 : position + 2];
  await call('tasks.move', { selection, to: before ? { beforeId: before.id } : 'bottom' });
}
