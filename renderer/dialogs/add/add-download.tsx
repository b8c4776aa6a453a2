import { useState } from 'react';
import { MAX_CONNECTIONS } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { Disclosure } from '../../components/disclosure.tsx';
import { FieldGrid } from '../../components/field.tsx';
import { FolderField } from '../../components/folder-field.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { NumberField } from '../../components/number-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import { openDialog, type DialogProps } from '../../state/dialogs.ts';
import { useSettings } from '../../state/settings.ts';
import { t } from '../../text/translate.ts';
import { RejectedLines } from './rejected-lines.tsx';
import { newDraft, SubmissionFields, toSubmission } from './submission-fields.tsx';
import { useAddForm } from './use-add-form.ts';

/** What the dialog starts with. Nothing is added until the user agrees. */
export interface DownloadPrefill {
  links?: string[];
  /** The file's name, for a single link. */
  name?: string;
}

export function openAddDownload(prefill: DownloadPrefill = {}): void {
  openDialog((close) => <AddDownloadDialog prefill={prefill} onClose={close} />);
}

function AddDownloadDialog({ prefill, onClose }: DialogProps & { prefill: DownloadPrefill }) {
  const settings = useSettings();
  const form = useAddForm(settings.downloadDir, onClose, prefill.links?.join('\n'));
  const [draft, setDraft] = useState(() => newDraft(settings));
  const [connections, setConnections] = useState(settings.connections);
  const [typedName, setTypedName] = useState(prefill.name ?? '');
  const canName = form.lineCount <= 1;
  const name = canName ? typedName : '';

  const add = (urls: string[], dir: string) =>
    call('downloads.add', {
      ...toSubmission(draft),
      items: urls.map((url) => ({ url, name: name.trim() || undefined })),
      dir,
      connections,
    });

  return (
    <FormDialog
      title={t('add.download.title')}
      submitLabel={t('add.start')}
      closeLabel={form.rejections && t('controls.close')}
      onSubmit={() => form.submit(add)}
      onClose={onClose}
    >
      <TextField
        label={t('add.download.links')}
        hint={t('add.download.hint')}
        placeholder={t('add.download.placeholder')}
        error={form.linesMissing ? t('add.download.missing') : undefined}
        rows={4}
        autoFocus
        value={form.text}
        onChange={form.setText}
      />
      {form.rejections && <RejectedLines {...form.rejections} />}
      <FolderField label={t('add.download.saveTo')} {...form.dirField} />
      <Disclosure title={t('add.options.title')}>
        <FieldGrid>
          <div className="field-wide">
            {' '}
            <TextField
              label={t('add.download.name')}
              placeholder={t(
                canName ? 'add.download.nameFromServer' : 'add.download.nameNeedsOneLink',
              )}
              isDisabled={!canName}
              value={name}
              onChange={setTypedName}
            />
          </div>
          <NumberField
            label={t('add.download.connections')}
            min={1}
            max={MAX_CONNECTIONS}
            value={connections}
            onChange={setConnections}
          />
          <SubmissionFields draft={draft} onChange={setDraft} />
        </FieldGrid>
      </Disclosure>
    </FormDialog>
  );
}
