import type { Selection } from '../../../shared/api/tasks.ts';
import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { openDialog } from '../../state/dialogs.ts';

const GrabDialog = loadedOnFirstUse(async () => (await import('./grab-dialog.tsx')).GrabDialog);
const ExportDialog = loadedOnFirstUse(
  async () => (await import('./export-dialog.tsx')).ExportDialog,
);

export function openGrabLinks(url = '', { isPage = false } = {}): void {
  openDialog((close) => <GrabDialog url={url} isPage={isPage} onClose={close} />);
}

export function openExportLinks(selection: Selection): void {
  openDialog((close) => <ExportDialog selection={selection} onClose={close} />);
}
