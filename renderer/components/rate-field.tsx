import { t } from '../text/translate.ts';
import type { FieldProps } from './field.tsx';
import { NumberField } from './number-field.tsx';

const MIB = 1024 ** 2;
const DECIMALS = 3;

/** A limit in bytes a second, where 0 is none. */
export function RateField(props: FieldProps<number> & { autoFocus?: boolean }) {
  // Never rounded to 0, which would turn a very low limit into none.
  const shown = Math.max(Number((props.value / MIB).toFixed(DECIMALS)), 10 ** -DECIMALS);
  return (
    <NumberField
      {...props}
      min={0}
      decimals={DECIMALS}
      unit={t('controls.rateUnit')}
      whenEmpty={t('controls.noLimit')}
      value={props.value === 0 ? NaN : shown}
      onChange={(mib) => props.onChange(Number.isNaN(mib) ? 0 : Math.round(mib * MIB))}
    />
  );
}
