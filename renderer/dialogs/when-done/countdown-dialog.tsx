import type { FinalAction } from '../../../shared/desktop/behaviour.ts';
import { call } from '../../bridge/call.ts';
import { FormDialog } from '../../components/form-dialog.tsx';
import { useNow } from '../../state/clock.ts';
import { t } from '../../text/translate.ts';
import { chooseWhenDone } from './state.ts';

export function CountdownDialog({ action, dueAt }: { action: FinalAction; dueAt: number }) {
  const count = Math.max(0, Math.ceil((dueAt - useNow()) / 1000));
  return (
    <FormDialog
      isDestructive
      size="small"
      title={t('organise.whenDone.finished')}
      submitLabel={t(`organise.whenDone.now.${action}`)}
      onClose={() => chooseWhenDone('nothing')}
      onSubmit={() => call('whenDone.skipCountdown', {})}
    >
      <p role="timer" className="numeric">
        {t(`organise.whenDone.coming.${action}`, { count })}
      </p>
    </FormDialog>
  );
}
