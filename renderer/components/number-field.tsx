import { NumberField as AriaNumberField, Group, Input } from 'react-aria-components';
import { FieldParts, type FieldProps } from './field.tsx';

interface NumberFieldProps extends FieldProps<number> {
  min: number;
  max?: number;
  decimals?: number;
  unit?: string;
  /** Lets the field be empty, which is `NaN`, and says what that means. */
  whenEmpty?: string;
  autoFocus?: boolean;
}

/** Reports a value on Enter or on leaving the field, already inside its bounds. */
export function NumberField(props: NumberFieldProps) {
  const { label, hint, min, max, decimals = 0, unit, whenEmpty, onChange, ...field } = props;
  return (
    <AriaNumberField
      {...field}
      className="field field-number"
      minValue={min}
      maxValue={max}
      formatOptions={{ maximumFractionDigits: decimals }}
      isWheelDisabled
      onChange={(value) => {
        if (whenEmpty || !Number.isNaN(value)) onChange(value);
      }}
    >
      <FieldParts label={label} hint={hint}>
        <Group className="input" role="presentation">
          <Input placeholder={whenEmpty} />
          {unit && <span className="muted">{unit}</span>}
        </Group>
      </FieldParts>
    </AriaNumberField>
  );
}
