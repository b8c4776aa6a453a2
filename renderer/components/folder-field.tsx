import { call } from '../bridge/call.ts';
import { reportFailure } from '../state/toasts.ts';
import { t } from '../text/translate.ts';
import { Button } from './button.tsx';
import { TextField, type TextFieldProps } from './text-field.tsx';

interface FolderFieldProps extends TextFieldProps {
  /** Takes the place of `onChange` for a folder that came from the picker. */
  onPick?: (folder: string) => void;
}

export function FolderField({ onPick, children, ...field }: FolderFieldProps) {
  async function browse() {
    const startIn = field.value || undefined;
    const [folder] = await call('desktop.choosePaths', { pick: 'folder', startIn });
    if (folder) (onPick ?? field.onChange)(folder);
  }
  return (
    <TextField {...field}>
      <Button onPress={() => reportFailure(browse())}>{t('controls.browse')}</Button>
      {children}
    </TextField>
  );
}
