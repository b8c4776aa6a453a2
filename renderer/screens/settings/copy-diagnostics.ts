import { call } from '../../bridge/call.ts';
import { reportFailure, showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';

export function copyDiagnostics(): void {
  const copying = call('desktop.copyDiagnostics', {});
  reportFailure(copying.then(() => showToast(t('settings.diagnostics.copied'))));
}
