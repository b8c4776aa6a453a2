import { lazy } from 'react';
import { openDialog } from '../../state/dialogs.ts';

const CopyDialog = lazy(async () => ({ default: (await import('./copy-dialog.tsx')).CopyDialog }));

export function openAddCopy({ sources = [] }: { sources?: string[] } = {}): void {
  openDialog((close) => <CopyDialog sources={sources} onClose={close} />);
}
