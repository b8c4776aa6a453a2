import type { Task } from '../../../shared/task.ts';
import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { openDialog } from '../../state/dialogs.ts';

const WebPageDialog = loadedOnFirstUse(
  async () => (await import('./web-page-dialog.tsx')).WebPageDialog,
);

export function openWebPageHelp(task: Task): void {
  openDialog((close) => <WebPageDialog task={task} onClose={close} />);
}
