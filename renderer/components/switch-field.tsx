import './field.css';
import { SwitchField as AriaSwitchField, SwitchButton, Text } from 'react-aria-components';
import type { FieldProps } from './field.tsx';

export function SwitchField({ label, hint, value, ...field }: FieldProps<boolean>) {
  return (
    <AriaSwitchField {...field} isSelected={value}>
      <SwitchButton className="field">
        <span className="field-label">{label}</span>
        <span className="field-control">
          <span className="switch-track" />
        </span>
        {hint && (
          <Text slot="description" className="field-hint" aria-hidden>
            {hint}
          </Text>
        )}
      </SwitchButton>
    </AriaSwitchField>
  );
}
