import { UPDATE_CHANNELS } from '../../../../shared/settings/updates.ts';
import { Banner } from '../../../components/banner.tsx';
import { SelectField } from '../../../components/select-field.tsx';
import { SwitchField } from '../../../components/switch-field.tsx';
import { t } from '../../../text/translate.ts';
import { StatusRow } from '../../updates/status-row.tsx';
import { useUpdateStatus } from '../../updates/use-update-status.ts';
import { Section, useSetting } from '../section.tsx';

export function UpdatesSection() {
  const status = useUpdateStatus();
  if (!status) return null;
  const { state } = status;
  return (
    <>
      {status.testBuild && <Banner tone="warning">{t('updates.testBuildWarning')}</Banner>}
      <Section title={t('updates.title')}>
        <StatusRow status={status} />
      </Section>
      {'release' in state && (
        <Section title={t('updates.notes', { version: state.release.version })}>
          <p className="update-notes selectable">{state.release.notes || t('updates.noNotes')}</p>
        </Section>
      )}
      {state.type !== 'off' && <UpdateChoices />}
    </>
  );
}

function UpdateChoices() {
  return (
    <Section title={t('updates.choices')}>
      <SelectField
        {...useSetting('updateChannel')}
        label={t('updates.channel')}
        hint={t('updates.channelHint')}
        options={UPDATE_CHANNELS}
        nameOf={(channel) => t(`updates.channels.${channel}`)}
      />
      <SwitchField
        {...useSetting('checkForUpdates')}
        label={t('updates.automatic')}
        hint={t('updates.automaticHint')}
      />
      <SwitchField
        {...useSetting('installUpdatesAtQuit')}
        label={t('updates.atQuit')}
        hint={t('updates.atQuitHint')}
      />
    </Section>
  );
}
