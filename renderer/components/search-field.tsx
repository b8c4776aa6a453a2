import './field.css';
import './search-field.css';
import { Search, X } from 'lucide-react';
import { SearchField as AriaSearchField, Button, Input } from 'react-aria-components';
import { MAX_SEARCH_LENGTH } from '../../shared/task.ts';
import type { FieldProps } from './field.tsx';

/** The one search of a screen, which the find shortcut leads to. */
export function SearchField({ label, value, onChange }: FieldProps<string>) {
  return (
    <AriaSearchField
      className="input search-field"
      aria-label={label}
      value={value}
      onChange={onChange}
      maxLength={MAX_SEARCH_LENGTH}
    >
      <Search aria-hidden />
      <Input placeholder={label} spellCheck={false} />
      {value && (
        <Button>
          <X aria-hidden />
        </Button>
      )}
    </AriaSearchField>
  );
}

export function focusSearch(): void {
  const input = document.querySelector<HTMLInputElement>('.search-field input');
  input?.focus();
  input?.select();
}
