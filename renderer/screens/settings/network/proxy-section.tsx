import { useState } from 'react';
import { DIRECT, parseProxy } from '../../../../shared/proxy-address.ts';
import { call } from '../../../bridge/call.ts';
import { Button } from '../../../components/button.tsx';
import { SelectField } from '../../../components/select-field.tsx';
import { TextField } from '../../../components/text-field.tsx';
import { openSignIn } from '../../../dialogs/sign-in/open-sign-in.tsx';
import { updateSettings, useSettings } from '../../../state/settings.ts';
import { t } from '../../../text/translate.ts';
import { ActionRow } from '../rule-list.tsx';
import { Section } from '../section.tsx';
import { useTypedSetting } from './use-typed-setting.ts';

const MODES = ['system', 'direct', 'manual'] as const;

/** A login in the address goes to the saved logins. */
async function saveProxy(address: string): Promise<void> {
  const { origin, login } = address === '' ? { origin: '', login: undefined } : parseProxy(address);
  await call('settings.update', { proxy: origin });
  if (login)
    await call('access.signIn', { origin, isProxy: true, login, remember: true, retry: true });
}

export function ProxySection() {
  const { proxy, noProxy } = useSettings();
  const [isEntering, setEntering] = useState(false);
  const stored = proxy === DIRECT ? '' : proxy;
  const mode = isEntering || stored ? 'manual' : proxy === DIRECT ? 'direct' : 'system';
  const address = useTypedSetting(stored, saveProxy);
  const bypass = useTypedSetting(noProxy, (text) => call('settings.update', { noProxy: text }));
  return (
    <Section title={t('access.proxy.title')}>
      <SelectField
        label={t('access.proxy.mode')}
        hint={mode === 'system' ? t('access.proxy.systemHint') : undefined}
        options={MODES}
        nameOf={(option) => t(`access.proxy.modes.${option}`)}
        value={mode}
        onChange={(chosen) => {
          setEntering(chosen === 'manual');
          if (chosen !== 'manual') updateSettings({ proxy: chosen === 'direct' ? DIRECT : '' });
        }}
      />
      {mode === 'manual' && (
        <TextField
          {...address.field}
          label={t('access.proxy.address')}
          hint={t('access.proxy.addressHint')}
          placeholder={t('access.proxy.addressExample')}
        />
      )}
      {mode !== 'direct' && (
        <TextField
          {...bypass.field}
          label={t('access.proxy.bypass')}
          hint={t('access.proxy.bypassHint')}
          placeholder={t('access.proxy.bypassExample')}
        />
      )}
      {stored && (
        <ActionRow note={t('access.proxy.signInNote')}>
          <Button onPress={() => openSignIn({ proxy })}>{t('access.proxy.signIn')}</Button>
        </ActionRow>
      )}
    </Section>
  );
}
