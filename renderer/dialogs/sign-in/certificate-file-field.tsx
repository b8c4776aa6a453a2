import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import type { FieldProps } from '../../components/field.tsx';
import { TextField } from '../../components/text-field.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';

interface FileFieldProps extends FieldProps<string> {
  placeholder: string;
  onCommit: () => void;
  /** A path from the system's picker, which is complete at once. */
  onPick: (path: string) => void;
}

/** The path of a client certificate, or of its key. */
export function CertificateFileField({ onPick, ...field }: FileFieldProps) {
  async function browse() {
    const [path] = await call('desktop.choosePaths', { pick: 'files' });
    if (path) onPick(path);
  }
  return (
    <div className="field-wide">
      <TextField {...field}>
        <Button
          aria-label={t('access.fields.browseFor', { label: field.label })}
          onPress={() => reportFailure(browse())}
        >
          {t('controls.browse')}
        </Button>
      </TextField>
    </div>
  );
}
