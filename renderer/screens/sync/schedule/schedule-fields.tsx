import { Plus, X } from 'lucide-react';
import { IconButton } from '../../../components/button.tsx';
import { NumberField } from '../../../components/number-field.tsx';
import { SelectField } from '../../../components/select-field.tsx';
import { TextField } from '../../../components/text-field.tsx';
import { t } from '../../../text/translate.ts';
import { DaysField, TimeField } from '../../settings/week/period-fields.tsx';
import {
  INTERVALS,
  LAST_MONTH_DAY,
  MAX_TIMES,
  SCHEDULE_KINDS,
  toCron,
  type ScheduleDraft,
} from './cron.ts';

interface ScheduleProps {
  value: ScheduleDraft;
  onChange: (schedule: ScheduleDraft) => void;
}

function missingField({ kind, days, times, cron }: ScheduleDraft) {
  if ((kind === 'interval' || kind === 'weekly') && days.length === 0) return 'needsDay';
  if ((kind === 'weekly' || kind === 'monthly') && times.includes('')) return 'needsTime';
  return kind === 'cron' && cron.trim() === '' ? 'needsCron' : undefined;
}

/** Throws what the dialog should say about a schedule that is half filled in. */
export function requireSchedule(draft: ScheduleDraft): string | null {
  const missing = missingField(draft);
  if (missing) throw new Error(t(`sync.schedule.${missing}`));
  return toCron(draft);
}

export function ScheduleKindField({ value, onChange }: ScheduleProps) {
  return (
    <SelectField
      label={t('sync.schedule.label')}
      options={SCHEDULE_KINDS}
      nameOf={(kind) => t(`sync.schedule.kind.${kind}`)}
      value={value.kind}
      // The advanced form starts from what the picker showed.
      onChange={(kind) =>
        onChange({
          ...value,
          kind,
          cron: (missingField(value) ? null : toCron(value)) ?? value.cron,
        })
      }
    />
  );
}

function intervalName(minutes: number): string {
  return minutes < 60
    ? t('sync.schedule.minutes', { count: minutes })
    : t('sync.schedule.hours', { count: minutes / 60 });
}

export function ScheduleFields({ value, onChange }: ScheduleProps) {
  const { kind, times } = value;
  const change = (patch: Partial<ScheduleDraft>) => onChange({ ...value, ...patch });
  if (kind === 'none') return null;
  if (kind === 'cron') {
    return (
      <TextField
        label={t('sync.schedule.cron')}
        hint={t('sync.schedule.cronHint')}
        placeholder="0 9 * * 1-5"
        maxLength={200}
        value={value.cron}
        onChange={(cron) => change({ cron })}
      />
    );
  }
  return (
    <div className="period-fields sync-schedule">
      {kind === 'monthly' ? (
        <NumberField
          label={t('sync.schedule.monthDay', { last: LAST_MONTH_DAY })}
          min={1}
          max={LAST_MONTH_DAY}
          value={value.monthDay}
          onChange={(monthDay) => change({ monthDay })}
        />
      ) : (
        <DaysField value={value.days} onChange={(days) => change({ days })} />
      )}
      {kind === 'interval' ? (
        <SelectField
          label={t('sync.schedule.every')}
          options={INTERVALS.map(String)}
          nameOf={(minutes) => intervalName(Number(minutes))}
          value={String(value.minutes)}
          onChange={(minutes) => change({ minutes: Number(minutes) })}
        />
      ) : (
        <div className="sync-times">
          {times.map((time, index) => (
            <TimeField
              key={index}
              label={t(index === 0 ? 'sync.schedule.time' : 'sync.schedule.nthTime', {
                number: index + 1,
              })}
              value={time}
              onChange={(next) => change({ times: times.with(index, next) })}
            />
          ))}
          {times.length < MAX_TIMES && (
            <IconButton
              icon={Plus}
              label={t('sync.schedule.addTime')}
              onPress={() => change({ times: [...times, '18:00'] })}
            />
          )}
          {times.length > 1 && (
            <IconButton
              icon={X}
              label={t('sync.schedule.removeTime')}
              onPress={() => change({ times: times.slice(0, -1) })}
            />
          )}
        </div>
      )}
    </div>
  );
}
