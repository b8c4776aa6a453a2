import type { Selection } from '../../../shared/api/tasks.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { isDownload, type Task } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { confirmLoss } from '../../dialogs/confirm-loss.tsx';
import { copyLinks } from '../../state/saved-files.ts';
import { showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { narrow } from './actions.ts';

/** Small enough that reading one never holds the engine up. */
const PAGE_SIZE = 500;

async function tasksOf(selection: Selection): Promise<Task[]> {
  const { ids: picked, ...filter } = selection;
  const listing = { ...filter, sort: 'queue' as const };
  const ids =
    picked ?? (await call('rows.ids', { listing, first: 0, last: Number.MAX_SAFE_INTEGER }));
  const tasks: Task[] = [];
  for (let start = 0; start < ids.length; start += PAGE_SIZE) {
    const page = { ...filter, ids: ids.slice(start, start + PAGE_SIZE) };
    tasks.push(
      ...(await call('tasks.list', { selection: page, offset: 0, limit: PAGE_SIZE })).tasks,
    );
  }
  return tasks;
}

export async function copyLinksOf(selection: Selection): Promise<void> {
  const tasks = await tasksOf(selection);
  if (tasks.length > 0) await copyLinks(tasks.map((task) => task.source));
}

/** Moves the files of finished downloads to the trash, and takes those tasks off the list. */
export async function trashFiles(selection: Selection): Promise<void> {
  const done = await tasksOf(narrow(selection, ['done']));
  const ids = done.filter(({ kind }) => isDownload(kind)).map(({ id }) => id);
  if (ids.length === 0) return void showToast(t('tasks.nothingToTrash'));
  const isConfirmed =
    ids.length === 1 ||
    (await confirmLoss({
      title: t('tasks.confirm.trash.title', { count: ids.length }),
      message: t('tasks.confirm.trash.message'),
      button: t('tasks.confirm.trash.button'),
    }));
  if (!isConfirmed) return;
  const { gone, failure } = await call('files.trash', { ids });
  await call('tasks.control', { action: 'remove', selection: { ids: gone } });
  if (gone.length > 0) showToast(t('tasks.trashed', { count: gone.length }));
  if (failure) throw SluiceError.from(failure);
}

export async function repeat({ id }: Task): Promise<void> {
  await call('downloads.repeat', { id });
  showToast(t('add.added', { count: 1 }));
}
