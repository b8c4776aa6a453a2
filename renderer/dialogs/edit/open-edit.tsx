import type { Task } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { openDialog } from '../../state/dialogs.ts';
import type { EditProps } from './edit-dialog.tsx';

export async function openEditDownload(task: Task, scope: EditProps['scope']): Promise<void> {
  const [asked, { EditDialog }] = await Promise.all([
    call('downloads.describe', { id: task.id }),
    import('./edit-dialog.tsx'),
  ]);
  if (asked) openDialog((close) => <EditDialog {...{ task, asked, scope }} onClose={close} />);
}
