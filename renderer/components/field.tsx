import './field.css';
import type { ReactNode } from 'react';
import { FieldError, Label, Text } from 'react-aria-components';

export interface FieldProps<Value> {
  label: string;
  hint?: string;
  value: Value;
  onChange: (value: Value) => void;
  isDisabled?: boolean;
}

/** The label, hint and error around a control, inside a react-aria field with class `field`. */
export function FieldParts(props: {
  label: string;
  hint?: string;
  error?: string;
  children: ReactNode;
}) {
  return (
    <>
      <Label className="field-label">{props.label}</Label>
      <div className="field-control">{props.children}</div>
      {props.hint && (
        <Text slot="description" className="field-hint">
          {props.hint}
        </Text>
      )}
      <FieldError className="field-error">{props.error}</FieldError>
    </>
  );
}

/** Fields side by side. A child with class `field-wide` takes two places, `field-full` all. */
export function FieldGrid({ children }: { children: ReactNode }) {
  return <div className="field-grid">{children}</div>;
}
