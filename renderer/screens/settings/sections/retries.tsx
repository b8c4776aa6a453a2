import type { RetryPolicy } from '../../../../shared/settings.ts';
import type { FieldProps } from '../../../components/field.tsx';
import { NumberField } from '../../../components/number-field.tsx';
import { SelectField } from '../../../components/select-field.tsx';
import { t } from '../../../text/translate.ts';
import { Section, useSetting } from '../section.tsx';

const BACKOFFS = ['exponential', 'fixed'] as const;
const DAY_SECONDS = 86_400;

export function RetriesSection() {
  const retry = useSetting('retry');
  const bind = <Key extends keyof RetryPolicy>(key: Key) => ({
    value: retry.value[key],
    onChange: (value: RetryPolicy[Key]) => retry.onChange({ ...retry.value, [key]: value }),
  });
  return (
    <Section title={t('settings.retries.title')}>
      <SecondsField
        {...useSetting('stallTimeoutMs')}
        min={0.1}
        label={t('settings.retries.stallTimeout')}
        hint={t('settings.retries.stallTimeoutHint')}
      />
      <NumberField
        {...bind('retries')}
        min={0}
        label={t('settings.retries.retries')}
        hint={t('settings.retries.retriesHint')}
      />
      <SecondsField {...bind('waitMs')} min={0} label={t('settings.retries.wait')} />
      <SelectField
        {...bind('backoff')}
        label={t('settings.retries.backoff')}
        options={BACKOFFS}
        nameOf={(backoff) => t(`settings.retries.backoffs.${backoff}`)}
      />
    </Section>
  );
}

/** Shows milliseconds as seconds. */
function SecondsField(props: FieldProps<number> & { min: number }) {
  return (
    <NumberField
      {...props}
      max={DAY_SECONDS}
      decimals={3}
      unit={t('settings.seconds')}
      value={props.value / 1000}
      onChange={(seconds) => props.onChange(Math.round(seconds * 1000))}
    />
  );
}
