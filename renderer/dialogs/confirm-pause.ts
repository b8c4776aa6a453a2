import type { Selection } from '../../shared/api/tasks.ts';
import { progressAtRisk } from '../../shared/desktop/progress-at-risk.ts';
import { call } from '../bridge/call.ts';
import { updateSettings } from '../state/settings.ts';
import { reportFailure } from '../state/toasts.ts';
import { format } from '../text/format.ts';
import { t } from '../text/translate.ts';
import { confirmLoss } from './confirm-loss.tsx';

const MAX_RUNNING = 5000;

/** Asks only if the selection has a download that cannot resume. */
export async function confirmPause(selection: Selection): Promise<boolean> {
  if (selection.states && !selection.states.includes('running')) return true;
  const { tasks } = await call('tasks.list', {
    selection: { ...selection, states: ['running'] },
    offset: 0,
    limit: MAX_RUNNING,
  });
  const risk = progressAtRisk(tasks);
  if (!risk) return true;
  return confirmLoss({
    title: t('tasks.confirm.pause.title'),
    message: t('tasks.confirm.pause.message', { ...risk, size: format.bytes(risk.bytes) }),
    button: t('tasks.confirm.pause.button'),
  });
}

export function setQueuePaused(queuePaused: boolean): void {
  if (!queuePaused) return updateSettings({ queuePaused });
  reportFailure(
    confirmPause({}).then((isConfirmed) => isConfirmed && updateSettings({ queuePaused })),
  );
}
