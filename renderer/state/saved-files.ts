import { isRemoteAddress } from '../../shared/address.ts';
import type { SavedFile } from '../../shared/desktop/files.ts';
import { call } from '../bridge/call.ts';
import { confirmLoss } from '../dialogs/confirm-loss.tsx';
import { isProgram } from '../components/file-types.ts';
import { t } from '../text/translate.ts';
import { showToast } from './toasts.ts';

/** False for what went to a server, which can be neither opened nor shown in a folder. */
export function isLocal({ path, dir }: { path: string | null; dir?: string }): boolean {
  return !isRemoteAddress(path ?? dir ?? '');
}

/** Asks first where opening would run the file. */
export async function openFile(file: SavedFile, name: string): Promise<void> {
  const isConfirmed =
    !isProgram(name) ||
    (await confirmLoss({
      title: t('tasks.confirm.run.title'),
      message: t('tasks.confirm.run.message', { name }),
      button: t('tasks.confirm.run.button'),
    }));
  if (isConfirmed) await call('files.open', file);
}

export async function copyLinks(links: string[]): Promise<void> {
  await call('files.copyText', { text: links.join('\n') });
  showToast(t('tasks.copied', { count: links.length }));
}
