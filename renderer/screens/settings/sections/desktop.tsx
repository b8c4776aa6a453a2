import { useEffect, useState } from 'react';
import {
  CLOSE_ACTIONS,
  COUNTDOWN_BOUNDS,
  NOTIFICATION_LEVELS,
  WHEN_DONE_ACTIONS,
} from '../../../../shared/desktop/behaviour.ts';
import { call } from '../../../bridge/call.ts';
import { NumberField } from '../../../components/number-field.tsx';
import { SelectField } from '../../../components/select-field.tsx';
import { SwitchField } from '../../../components/switch-field.tsx';
import { chooseWhenDone, useWhenDone } from '../../../dialogs/when-done/state.ts';
import { reportFailure } from '../../../state/toasts.ts';
import { t } from '../../../text/translate.ts';
import { Section, useSetting } from '../section.tsx';

export function DesktopSection() {
  const onClose = useSetting('onClose');
  const { action } = useWhenDone();
  return (
    <>
      <Section title={t('settings.desktop.title')}>
        <StartAtLogin />
        <SelectField
          {...onClose}
          label={t('settings.desktop.onClose')}
          hint={t(`settings.desktop.closeHints.${onClose.value}`)}
          options={CLOSE_ACTIONS}
          nameOf={(option) => t(`settings.desktop.closeActions.${option}`)}
        />
        <SelectField
          {...useSetting('notifications')}
          label={t('settings.desktop.notifications')}
          hint={t('settings.desktop.notificationsHint')}
          options={NOTIFICATION_LEVELS}
          nameOf={(level) => t(`settings.desktop.notificationLevels.${level}`)}
        />
        <SwitchField
          {...useSetting('keepAwake')}
          label={t('settings.desktop.keepAwake')}
          hint={t('settings.desktop.keepAwakeHint')}
        />
        <SwitchField
          {...useSetting('watchClipboard')}
          label={t('settings.desktop.watchClipboard')}
          hint={t('settings.desktop.watchClipboardHint')}
        />
      </Section>
      <Section title={t('organise.whenDone.title')}>
        <SelectField
          value={action}
          onChange={chooseWhenDone}
          label={t('organise.whenDone.action')}
          hint={t('organise.whenDone.actionHint')}
          options={WHEN_DONE_ACTIONS}
          nameOf={(option) => t(`organise.whenDone.actions.${option}`)}
        />
        <NumberField
          {...useSetting('countdownSeconds')}
          {...COUNTDOWN_BOUNDS}
          unit={t('settings.seconds')}
          label={t('organise.whenDone.countdown')}
        />
      </Section>
    </>
  );
}

/** The system keeps this choice, and the user can change it there too. */
function StartAtLogin() {
  const [isEnabled, setEnabled] = useState<boolean>();
  useEffect(() => reportFailure(call('desktop.startAtLogin', {}).then(setEnabled)), []);
  return (
    <SwitchField
      label={t('settings.desktop.startAtLogin')}
      hint={t('settings.desktop.startAtLoginHint')}
      value={isEnabled ?? false}
      onChange={(enabled) =>
        reportFailure(call('desktop.startAtLogin', { enabled }).then(setEnabled))
      }
    />
  );
}
