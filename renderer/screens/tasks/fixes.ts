import type { ErrorCode } from '../../../shared/errors.ts';
import type { Task, TaskKind } from '../../../shared/task.ts';
import { traitsOf } from '../../../shared/task-kinds.ts';
import { call } from '../../bridge/call.ts';
import { openEditDownload } from '../../dialogs/edit/open-edit.tsx';
import { openSignIn } from '../../dialogs/sign-in/open-sign-in.tsx';
import { openWebPageHelp } from '../../dialogs/web-page/open-web-page-help.tsx';
import { navigate } from '../../state/route.ts';
import { showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { control } from './actions.ts';

export type Fix = 'refreshLink' | 'signIn' | 'chooseFolder' | 'edit' | 'webPage' | 'showPair';

const FIX_FOR: Partial<Record<ErrorCode, Fix>> = {
  'link-expired': 'refreshLink',
  'web-page': 'webPage',
  forbidden: 'refreshLink',
  'not-found': 'refreshLink',
  'host-not-found': 'refreshLink',
  'too-many-redirects': 'refreshLink',
  'disk-full': 'chooseFolder',
  'folder-missing': 'chooseFolder',
  'permission-denied': 'chooseFolder',
  'invalid-name': 'edit',
  'destination-exists': 'edit',
  'checksum-mismatch': 'edit',
};

export function isSync(kind: TaskKind): boolean {
  return traitsOf(kind).pool === 'syncs';
}

/** What would help a failed task, beyond trying again. */
export function fixOf({ kind, state, error }: Task): Fix | undefined {
  if (state !== 'failed' || !error) return undefined;
  if (error.signIn) return 'signIn';
  if (isSync(kind)) return 'showPair';
  return traitsOf(kind).isEditable ? FIX_FOR[error.code] : undefined;
}

export async function applyFix(fix: Fix, task: Task): Promise<void> {
  switch (fix) {
    case 'refreshLink':
      return openEditDownload(task, 'link');
    case 'edit':
      return openEditDownload(task, 'everything');
    case 'signIn':
      return task.error?.signIn && openSignIn({ need: task.error.signIn });
    case 'webPage':
      return openWebPageHelp(task);
    case 'showPair':
      return showPair(task);
    case 'chooseFolder': {
      const [dir] = await call('desktop.choosePaths', { pick: 'folder', startIn: task.dir });
      if (!dir) return;
      await call('downloads.edit', { id: task.id, changes: { dir } });
      return control('retry', { ids: [task.id] });
    }
  }
}

/** A run that a command started, or an undo, is tied to a pair only by its two folders. */
export async function showPair({ id, source, dir }: Task): Promise<void> {
  const pairs = await call('sync.pairs', {});
  const pairOf = (left: string, right: string) =>
    pairs.find(({ setup }) => setup.left === left && setup.right === right);
  const pair =
    pairs.find(({ lastTaskId }) => lastTaskId === id) ?? pairOf(source, dir) ?? pairOf(dir, source);
  if (pair) navigate({ screen: 'sync', view: String(pair.id) });
  else showToast(t('tasks.noPair'));
}
