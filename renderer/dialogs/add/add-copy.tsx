import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { openDialog } from '../../state/dialogs.ts';

const CopyDialog = loadedOnFirstUse(async () => (await import('./copy-dialog.tsx')).CopyDialog);

export function openAddCopy({ sources = [] }: { sources?: string[] } = {}): void {
  openDialog((close) => <CopyDialog sources={sources} onClose={close} />);
}
