import { lazy } from 'react';
import { openDialog } from '../../state/dialogs.ts';
import type { DownloadPrefill } from './download-draft.ts';

const DownloadDialog = lazy(async () => ({
  default: (await import('./download-dialog.tsx')).DownloadDialog,
}));

export function openAddDownload(prefill: DownloadPrefill = {}): void {
  openDialog((close) => <DownloadDialog prefill={prefill} onClose={close} />);
}
