import { Trash2 } from 'lucide-react';
import type { PairedBrowser, PortState } from '../../../../../shared/desktop/browser.ts';
import { call } from '../../../../bridge/call.ts';
import { Button, IconButton } from '../../../../components/button.tsx';
import { SwitchField } from '../../../../components/switch-field.tsx';
import { reportFailure } from '../../../../state/toasts.ts';
import { format } from '../../../../text/format.ts';
import { t } from '../../../../text/translate.ts';
import { Section, useSetting } from '../../section.tsx';
import { ButtonRow, PortRow } from './rows.tsx';

export function ExtensionSection(props: { port: PortState; browsers: PairedBrowser[] }) {
  const { value: browser, onChange: save } = useSetting('browser');
  return (
    <Section title={t('browser.extension.title')} hint={t('browser.extension.hint')}>
      <SwitchField
        label={t('browser.extension.enable')}
        hint={t('browser.extension.enableHint')}
        value={browser.enabled}
        onChange={(enabled) => save({ ...browser, enabled })}
      />
      {browser.enabled && (
        <>
          <ButtonRow
            label={t('browser.extension.install')}
            hint={t('browser.extension.installHint')}
          >
            <Button onPress={() => reportFailure(call('browser.showExtension', {}))}>
              {t('browser.extension.showFolder')}
            </Button>
          </ButtonRow>
          <PortRow
            state={props.port}
            hint={t('browser.extension.portHint')}
            value={browser.port}
            onChange={(port) => save({ ...browser, port })}
          />
          {props.browsers.map((paired) => (
            <PairedRow key={paired.id} {...paired} />
          ))}
          {props.browsers.length === 0 && <p className="muted">{t('browser.extension.none')}</p>}
        </>
      )}
    </Section>
  );
}

function PairedRow({ id, name, pairedAt }: PairedBrowser) {
  const when = format.moment(pairedAt);
  return (
    <ButtonRow label={name} hint={t('browser.extension.pairedAt', { when })}>
      <IconButton
        icon={Trash2}
        label={t('browser.extension.forget', { name })}
        onPress={() => reportFailure(call('browser.forget', { id }))}
      />
    </ButtonRow>
  );
}
