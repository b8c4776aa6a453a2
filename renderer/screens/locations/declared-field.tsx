import type { Field } from '../../../shared/backends/backend.ts';
import { problemWith } from '../../../shared/backends/field-values.ts';
import { inEnglish } from '../../../shared/messages/message.ts';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { TextField } from '../../components/text-field.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';

interface DeclaredFieldProps {
  field: Field;
  value: string;
  /** Off until the user tries to save, so that half a value is no error. */
  showsProblem: boolean;
  onChange: (value: string) => void;
}

/** A field that a back end or a login method declares. */
export function DeclaredField({ field, value, showsProblem, onChange }: DeclaredFieldProps) {
  const { label, example, hint, type } = field;
  const problem = showsProblem ? problemWith(field, value.trim()) : undefined;

  async function chooseFile() {
    const [file] = await call('desktop.choosePaths', { pick: 'files' });
    if (file) onChange(file);
  }

  return (
    <TextField
      label={inEnglish(label)}
      placeholder={example && inEnglish(example)}
      hint={hint && inEnglish(hint(value))}
      error={problem && (value.trim() === '' ? t('locations.form.missing') : inEnglish(problem))}
      value={value}
      onChange={onChange}
    >
      {type === 'file' && (
        <Button onPress={() => reportFailure(chooseFile())}>{t('controls.browse')}</Button>
      )}
    </TextField>
  );
}
