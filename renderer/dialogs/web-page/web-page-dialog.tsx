import './web-page.css';
import { useState } from 'react';
import type { DownloadEdit } from '../../../shared/api/download-edits.ts';
import type { AccessRequest } from '../../../shared/api/downloads.ts';
import type { Task } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { openDialog, type DialogProps } from '../../state/dialogs.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { openEditDownload } from '../edit/open-edit.tsx';
import { openGrabLinks } from '../links/open-dialogs.tsx';
import { AccessFields } from '../sign-in/access-fields.tsx';

const OPTIONS = ['signIn', 'grab', 'refresh', 'save'] as const;

async function retryWith({ id }: Task, changes: DownloadEdit): Promise<void> {
  await call('downloads.edit', { id, changes });
  await call('tasks.control', { action: 'retry', selection: { ids: [id] } });
}

/** What to do about a link that returned a web page instead of the file. */
export function WebPageDialog({ task, onClose }: DialogProps & { task: Task }) {
  const actions: Record<(typeof OPTIONS)[number], () => void> = {
    signIn: () => openDialog((close) => <AccessDialog task={task} onClose={close} />),
    grab: () => openGrabLinks(task.source, { isPage: true }),
    refresh: () => reportFailure(openEditDownload(task, 'link')),
    save: () => reportFailure(retryWith(task, { as: 'file' })),
  };
  return (
    <FormDialog title={t('edit.webPage.title')} closeLabel={t('controls.close')} onClose={onClose}>
      <p className="muted selectable">{task.source}</p>
      <ul className="web-page-options">
        {OPTIONS.map((option) => (
          <li key={option}>
            <span id={`web-page-${option}`}>{t(`edit.webPage.${option}.when`)}</span>
            <Button
              aria-describedby={`web-page-${option}`}
              onPress={() => {
                onClose();
                actions[option]();
              }}
            >
              {t(`edit.webPage.${option}.button`)}
            </Button>
          </li>
        ))}
      </ul>
    </FormDialog>
  );
}

/** A site with a login page usually wants its cookies, which the plain sign-in dialog lacks. */
function AccessDialog({ task, onClose }: DialogProps & { task: Task }) {
  const [access, setAccess] = useState<AccessRequest>({});
  async function submit() {
    const isEmpty = Object.values<unknown>(access).every((value) => value === undefined);
    if (isEmpty) throw new Error(t('edit.webPage.signIn.missing'));
    await retryWith(task, { access });
    onClose();
  }
  return (
    <FormDialog
      title={t('access.signIn.title')}
      submitLabel={t('edit.saveAndRetry')}
      onSubmit={submit}
      onClose={onClose}
    >
      <p className="muted">{t('edit.webPage.signIn.hint')}</p>
      <AccessFields onChange={setAccess} />
    </FormDialog>
  );
}
