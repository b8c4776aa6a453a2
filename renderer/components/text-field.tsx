import type { ReactNode } from 'react';
import { TextField as AriaTextField, Input, TextArea } from 'react-aria-components';
import { FieldParts, type FieldProps } from './field.tsx';

export interface TextFieldProps extends FieldProps<string> {
  type?: 'password';
  placeholder?: string;
  /** Shown while set. */
  error?: string;
  /** Makes it a text area of this many lines. */
  rows?: number;
  maxLength?: number;
  autoFocus?: boolean;
  /** The user pressed Enter or left the field. */
  onCommit?: () => void;
  /** Buttons beside the input. */
  children?: ReactNode;
}

export function TextField(props: TextFieldProps) {
  const { label, hint, error, placeholder, rows, onCommit, children, ...field } = props;
  const input = { className: 'input', placeholder, spellCheck: false, onBlur: onCommit };
  return (
    <AriaTextField {...field} className="field" isInvalid={!!error} validationBehavior="aria">
      <FieldParts label={label} hint={error ? undefined : hint} error={error}>
        {rows ? (
          <TextArea {...input} rows={rows} />
        ) : (
          <Input
            {...input}
            onKeyDown={(event) => {
              if (event.key === 'Enter') onCommit?.();
            }}
          />
        )}
        {children}
      </FieldParts>
    </AriaTextField>
  );
}
