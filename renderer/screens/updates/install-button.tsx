import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';

export function InstallButton() {
  return (
    <Button variant="primary" onPress={() => reportFailure(call('updates.install', {}))}>
      {t('updates.install')}
    </Button>
  );
}
