import './links.css';
import { Copy } from 'lucide-react';
import { useState } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../../../shared/link-forms.ts';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { FolderField } from '../../components/folder-field.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { SelectField } from '../../components/select-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { useSettings } from '../../state/settings.ts';
import { reportFailure, showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';

const withExtension = (name: string, format: ExportFormat): string =>
  `${name.replace(/\.(?:txt|csv)$/i, '')}.${format === 'csv' ? 'csv' : 'txt'}`;

export function ExportDialog({ selection, onClose }: DialogProps & { selection: Selection }) {
  const settings = useSettings();
  const [format, setFormat] = useState<ExportFormat>('links');
  const [name, setName] = useState(() => withExtension(t('links.export.defaultName'), format));
  const [dir, setDir] = useState(settings.downloadDir);

  async function save() {
    const place = { dir: dir.trim(), name: name.trim() };
    const saved = await call('links.exportToFile', { selection, format, ...place });
    showToast(t('links.export.saved', { ...saved }));
    onClose();
  }

  async function copy() {
    const { text, count } = await call('links.export', { selection, format });
    if (count === 0) throw new Error(t('links.export.nothing'));
    await call('files.copyText', { text: text.replace(/^\ufeff/, '') });
    showToast(t('links.export.copied', { count }));
    onClose();
  }

  return (
    <FormDialog
      title={t('links.export.title')}
      submitLabel={t('links.export.save')}
      onSubmit={save}
      onClose={onClose}
      focusesSubmit
      otherActions={
        <Button variant="quiet" icon={Copy} onPress={() => reportFailure(copy())}>
          {t('links.export.copy')}
        </Button>
      }
    >
      <div className="export-fields">
        <SelectField
          label={t('links.export.format')}
          hint={t('links.export.hint')}
          options={EXPORT_FORMATS}
          nameOf={(option) => t(`links.export.formats.${option}`)}
          value={format}
          onChange={(chosen) => {
            setFormat(chosen);
            setName(withExtension(name, chosen));
          }}
        />
        <TextField label={t('links.export.name')} value={name} onChange={setName} />
      </div>
      <FolderField label={t('add.download.saveTo')} value={dir} onChange={setDir} />
    </FormDialog>
  );
}
