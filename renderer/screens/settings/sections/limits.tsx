import { MAX_CONNECTIONS } from '../../../../shared/task.ts';
import { NumberField } from '../../../components/number-field.tsx';
import { RateField } from '../../../components/rate-field.tsx';
import { SwitchField } from '../../../components/switch-field.tsx';
import { setQueuePaused } from '../../../dialogs/confirm-pause.ts';
import { IS_MAC } from '../../../shell/keys.ts';
import { t } from '../../../text/translate.ts';
import { Section, useSetting } from '../section.tsx';

export const TASK_COUNT_BOUNDS = { min: 1, max: 1000 };

export function LimitsSection() {
  const metered = useSetting('pauseOnMetered');
  return (
    <>
      <Section title={t('settings.limits.title')}>
        <RateField
          {...useSetting('speedLimit')}
          label={t('settings.limits.speedLimit')}
          hint={t('settings.limits.speedLimitHint')}
        />
        <NumberField
          {...useSetting('maxTasks')}
          {...TASK_COUNT_BOUNDS}
          label={t('settings.limits.maxTasks')}
        />
        <NumberField
          {...useSetting('maxTasksPerHost')}
          {...TASK_COUNT_BOUNDS}
          label={t('settings.limits.maxTasksPerHost')}
          hint={t('settings.limits.maxTasksPerHostHint')}
        />
        <NumberField
          {...useSetting('connections')}
          min={1}
          max={MAX_CONNECTIONS}
          label={t('settings.limits.connections')}
          hint={t('settings.limits.connectionsHint')}
        />
        <SwitchField
          {...useSetting('queuePaused')}
          onChange={setQueuePaused}
          label={t('settings.limits.queuePaused')}
          hint={t('settings.limits.queuePausedHint')}
        />
      </Section>
      <SlowMode />
      <Section title={t('settings.autoPause.title')} hint={t('settings.autoPause.hint')}>
        <SwitchField {...useSetting('pauseOnBattery')} label={t('settings.autoPause.battery')} />
        {/* Sluice has no way to ask macOS about the connection. */}
        {!IS_MAC && (
          <SwitchField
            {...metered}
            label={t('settings.autoPause.metered')}
            hint={t('settings.autoPause.meteredHint')}
          />
        )}
      </Section>
    </>
  );
}

function SlowMode() {
  const speed = useSetting('slowSpeedLimit');
  return (
    <Section title={t('organise.slowMode.title')} hint={t('organise.slowMode.hint')}>
      <SwitchField {...useSetting('slowMode')} label={t('organise.slowMode.use')} />
      <NumberField
        min={1}
        label={t('organise.slowMode.speed')}
        unit={t('organise.slowMode.unit')}
        value={Math.ceil(speed.value / 1024)}
        onChange={(kib) => speed.onChange(kib * 1024)}
      />
    </Section>
  );
}
