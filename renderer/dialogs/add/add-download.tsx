import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { openDialog } from '../../state/dialogs.ts';
import type { DownloadPrefill } from './download-draft.ts';

const DownloadDialog = loadedOnFirstUse(
  async () => (await import('./download-dialog.tsx')).DownloadDialog,
);

export function openAddDownload(prefill: DownloadPrefill = {}): void {
  openDialog((close) => <DownloadDialog prefill={prefill} onClose={close} />);
}
