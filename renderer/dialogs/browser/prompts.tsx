import './browser.css';
import { useEffect } from 'react';
import type { PairingRequest } from '../../../shared/desktop/browser.ts';
import { call, on } from '../../bridge/call.ts';
import { FormDialog } from '../../components/form-dialog.tsx';
import { useDialogs } from '../../state/dialogs.ts';
import { reportFailure, showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { openAddDownload } from '../add/add-download.tsx';
import { useBrowserStatus } from './use-browser-status.ts';

/** A web page can open links without end. */
const MAX_STACKED_DIALOGS = 3;

function offer({ links }: { links: string[] }): void {
  if (links.length === 0) showToast(t('browser.noLinksOffered'), 'danger');
  else if (useDialogs.getState().dialogs.length < MAX_STACKED_DIALOGS) openAddDownload({ links });
}

export function BrowserPrompts() {
  useEffect(() => on('browser.linksOffered', offer), []);
  const asking = useBrowserStatus()?.asking;
  return asking ? <PairingDialog key={asking.id} {...asking} /> : null;
}

/** It appears by itself, so nothing in it has the focus: a stray Enter must not pair. */
function PairingDialog({ id, name, code }: PairingRequest) {
  return (
    <FormDialog
      size="small"
      title={t('browser.pairing.title', { name })}
      submitLabel={t('browser.pairing.allow')}
      closeLabel={t('browser.pairing.refuse')}
      onClose={() => reportFailure(call('browser.answer', { id, allow: false }))}
      onSubmit={async () => {
        await call('browser.answer', { id, allow: true });
        showToast(t('browser.pairing.done', { name }));
      }}
    >
      <p className="muted">{t('browser.pairing.message')}</p>
      <p className="pairing-code">{code}</p>
    </FormDialog>
  );
}
