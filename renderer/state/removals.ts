import type { Selection } from '../../shared/api/tasks.ts';
import { call } from '../bridge/call.ts';
import { t } from '../text/translate.ts';
import { dismissToast, reportFailure, showToast, type Toast } from './toasts.ts';

/** A removal can be undone for as long as its toast shows. Oldest first. */
const undoable = new Map<number, Toast>();

export async function removeTasks(selection: Selection): Promise<void> {
  const { id, count } = await call('removals.begin', { selection });
  if (count === 0) return;
  const toast = showToast(t('tasks.removed', { count }), 'info', {
    action: { label: t('controls.undo'), run: () => reportFailure(settle(id, 'removals.undo')) },
    onGone: () => reportFailure(settle(id, 'removals.finish')),
  });
  undoable.set(id, toast);
}

export function undoLastRemoval(): void {
  const id = [...undoable.keys()].at(-1);
  if (id !== undefined) reportFailure(settle(id, 'removals.undo'));
}

/** Frees the names that removed tasks hold, so that adding one again gives no "file (1)". */
export async function finishRemovals(): Promise<void> {
  await Promise.all([...undoable.keys()].map((id) => settle(id, 'removals.finish')));
}

async function settle(id: number, how: 'removals.undo' | 'removals.finish'): Promise<void> {
  const toast = undoable.get(id);
  if (!toast) return;
  undoable.delete(id);
  dismissToast(toast);
  await call(how, { id });
}
