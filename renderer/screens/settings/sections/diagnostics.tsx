import { ClipboardCopy, FolderOpen } from 'lucide-react';
import { call } from '../../../bridge/call.ts';
import { Button } from '../../../components/button.tsx';
import { reportFailure } from '../../../state/toasts.ts';
import { t } from '../../../text/translate.ts';
import { copyDiagnostics } from '../copy-diagnostics.ts';
import { ActionRow } from '../rule-list.tsx';
import { Section } from '../section.tsx';

export function DiagnosticsSection() {
  return (
    <Section title={t('settings.diagnostics.title')} hint={t('settings.diagnostics.hint')}>
      <ActionRow note={t('settings.diagnostics.copyHint')}>
        <Button icon={ClipboardCopy} onPress={copyDiagnostics}>
          {t('settings.diagnostics.copy')}
        </Button>
      </ActionRow>
      <ActionRow note={t('settings.diagnostics.logHint')}>
        <Button icon={FolderOpen} onPress={() => reportFailure(call('desktop.showLog', {}))}>
          {t('settings.diagnostics.showLog')}
        </Button>
      </ActionRow>
    </Section>
  );
}
