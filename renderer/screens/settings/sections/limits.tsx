import { MAX_CONNECTIONS } from '../../../../shared/task.ts';
import { NumberField } from '../../../components/number-field.tsx';
import { RateField } from '../../../components/rate-field.tsx';
import { SwitchField } from '../../../components/switch-field.tsx';
import { t } from '../../../text/translate.ts';
import { Section, useSetting } from '../section.tsx';

export const TASK_COUNT_BOUNDS = { min: 1, max: 1000 };

export function LimitsSection() {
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
          label={t('settings.limits.queuePaused')}
          hint={t('settings.limits.queuePausedHint')}
        />
      </Section>
      <SlowMode />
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
