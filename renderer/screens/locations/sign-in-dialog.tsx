import { messageOf } from '../../../shared/errors.ts';
import { call } from '../../bridge/call.ts';
import { FormDialog } from '../../components/form-dialog.tsx';
import { openDialog } from '../../state/dialogs.ts';
import { reportFailure, showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';

/** Opens the provider's page in the browser, and shows a dialog until the user is back. */
export async function signIn(name: string): Promise<void> {
  const { url } = await call('locations.startSignIn', { name, openBrowser: true });
  openDialog((close) => {
    let isCancelled = false;
    void call('locations.finishSignIn', { name })
      .then(
        () => showToast(t('locations.signIn.done', { name })),
        (error: unknown) => isCancelled || showToast(messageOf(error), 'danger'),
      )
      .then(close);
    return (
      <FormDialog
        size="small"
        title={t('locations.signIn.named', { name })}
        submitLabel={t('locations.signIn.copy')}
        onSubmit={async () => {
          await call('files.copyText', { text: url });
          showToast(t('locations.signIn.copied'));
        }}
        onClose={() => {
          isCancelled = true;
          close();
          reportFailure(call('locations.cancelSignIn', { name }));
        }}
      >
        <p className="muted">{t('locations.signIn.message')}</p>
      </FormDialog>
    );
  });
}
