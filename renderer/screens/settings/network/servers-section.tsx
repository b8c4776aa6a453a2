import { call } from '../../../bridge/call.ts';
import { Button } from '../../../components/button.tsx';
import { SwitchField } from '../../../components/switch-field.tsx';
import { TextField } from '../../../components/text-field.tsx';
import { useSettings } from '../../../state/settings.ts';
import { reportFailure } from '../../../state/toasts.ts';
import { t } from '../../../text/translate.ts';
import { Section, useSetting } from '../section.tsx';
import { useTypedSetting } from './use-typed-setting.ts';

async function saveCaFile(path: string): Promise<void> {
  if (path !== '') await call('access.checkCaFile', { path });
  await call('settings.update', { caFile: path });
}

export function ServersSection() {
  const settings = useSettings();
  const caFile = useTypedSetting(settings.caFile, saveCaFile);
  const userAgent = useTypedSetting(settings.userAgent, (text) =>
    call('settings.update', { userAgent: text }),
  );
  async function browse() {
    const [path] = await call('desktop.choosePaths', { pick: 'files' });
    if (path) caFile.commit(path);
  }
  return (
    <Section title={t('access.servers.title')}>
      <TextField
        {...caFile.field}
        label={t('access.servers.caFile')}
        hint={t('access.servers.caFileHint')}
        placeholder={t('access.servers.caFileNone')}
      >
        <Button onPress={() => reportFailure(browse())}>{t('controls.browse')}</Button>
      </TextField>
      <TextField
        {...userAgent.field}
        label={t('access.servers.userAgent')}
        hint={t('access.servers.userAgentHint')}
        placeholder={t('access.servers.userAgentDefault')}
      />
      <SwitchField
        {...useSetting('http2')}
        label={t('access.servers.http2')}
        hint={t('access.servers.http2Hint')}
      />
    </Section>
  );
}
