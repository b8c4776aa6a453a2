import { useState } from 'react';
import type { RunOptions } from '../../../../shared/api/sync.ts';
import type { SyncPreview } from '../../../../shared/sync.ts';
import { Banner } from '../../../components/banner.tsx';
import { Button } from '../../../components/button.tsx';
import { FormDialog } from '../../../components/form-dialog.tsx';
import { confirmLoss } from '../../../dialogs/confirm-loss.tsx';
import { openDialog } from '../../../state/dialogs.ts';
import { reportFailure } from '../../../state/toasts.ts';
import { t } from '../../../text/translate.ts';

/** `preview` is undefined while it is counted again. The banner then stays, so rows do not jump. */
export function MassDeleteBanner(props: {
  preview: SyncPreview | undefined;
  onRun: (options: RunOptions) => Promise<void>;
}) {
  const { preview, onRun } = props;
  const [shown, setShown] = useState(preview);
  if (preview && preview !== shown) setShown(preview);
  if (!shown?.needsConsent) return null;
  const count = shown.totals.delete;

  async function syncAnyway() {
    const message = t('sync.consent.message', { count });
    const question = { title: t('sync.consent.title'), message, button: t('sync.consent.confirm') };
    if (await confirmLoss(question)) await onRun({ allowMassDelete: true });
  }
  const copyBack = () =>
    openDialog((close) => (
      <FormDialog
        size="small"
        focusesSubmit
        title={t('sync.copyBack.title', { count })}
        submitLabel={t('sync.copyBack.confirm')}
        onSubmit={() => onRun({ copyBack: true }).then(close)}
        onClose={close}
      >
        <p className="muted">{t('sync.copyBack.message')}</p>
      </FormDialog>
    ));
  return (
    <Banner
      tone="warning"
      action={
        <div className="sync-banner-buttons">
          {count > 0 && (
            <Button isDisabled={!preview} onPress={copyBack}>
              {t('sync.copyBack.button')}
            </Button>
          )}
          <Button isDisabled={!preview} onPress={() => reportFailure(syncAnyway())}>
            {t('sync.consent.button')}
          </Button>
        </div>
      }
    >
      {shown.needsConsent.message}
    </Banner>
  );
}
