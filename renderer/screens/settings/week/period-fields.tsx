import './week.css';
import type { ReactNode } from 'react';
import { Input, TextField, ToggleButton, ToggleButtonGroup } from 'react-aria-components';
import { WEEKDAYS, type Period, type Weekday } from '../../../../shared/week.ts';
import { FieldParts, type FieldProps } from '../../../components/field.tsx';
import { t } from '../../../text/translate.ts';
import { dayName, endsNextDay } from './week-text.ts';

export function PeriodFields(props: {
  value: Period;
  onChange: (period: Period) => void;
  children?: ReactNode;
}) {
  const { value: period, onChange, children } = props;
  return (
    <div className="period-fields">
      <DaysField value={period.days} onChange={(days) => onChange({ ...period, days })} />
      <TimeField
        label={t('organise.period.from')}
        value={period.from}
        onChange={(from) => onChange({ ...period, from })}
      />
      <TimeField
        label={t(endsNextDay(period) ? 'organise.period.toNextDay' : 'organise.period.to')}
        value={period.to}
        onChange={(to) => onChange({ ...period, to })}
      />
      {children}
    </div>
  );
}

/** Throws what a dialog should say about a period that is half filled in. */
export function requireWholePeriod({ days, from, to }: Period): void {
  if (days.length === 0) throw new Error(t('organise.period.needsDay'));
  if (!from || !to) throw new Error(t('organise.period.needsTimes'));
}

export function DaysField({ value, onChange }: Pick<FieldProps<Weekday[]>, 'value' | 'onChange'>) {
  return (
    <div className="field">
      <span className="field-label" aria-hidden>
        {t('organise.period.days')}
      </span>
      <ToggleButtonGroup
        className="period-days"
        aria-label={t('organise.period.days')}
        selectionMode="multiple"
        selectedKeys={value}
        onSelectionChange={(keys) => onChange(WEEKDAYS.filter((day) => keys.has(day)))}
      >
        {WEEKDAYS.map((day) => (
          <ToggleButton key={day} id={day}>
            {dayName(day)}
          </ToggleButton>
        ))}
      </ToggleButtonGroup>
    </div>
  );
}

export function TimeField({ label, ...field }: FieldProps<string>) {
  return (
    <TextField {...field} className="field period-time" type="time">
      <FieldParts label={label}>
        <Input className="input" />
      </FieldParts>
    </TextField>
  );
}
