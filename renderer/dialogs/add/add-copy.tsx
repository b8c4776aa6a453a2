import './add.css';
import { File, Folder } from 'lucide-react';
import { useState } from 'react';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { Disclosure } from '../../components/disclosure.tsx';
import { FieldGrid } from '../../components/field.tsx';
import { FolderField } from '../../components/folder-field.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { TextField } from '../../components/text-field.tsx';
import { openDialog, type DialogProps } from '../../state/dialogs.ts';
import { useSettings } from '../../state/settings.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { RejectedLines } from './rejected-lines.tsx';
import { newDraft, SubmissionFields, toSubmission } from './submission-fields.tsx';
import { useAddForm } from './use-add-form.ts';

export function openAddCopy(): void {
  openDialog((close) => <AddCopyDialog onClose={close} />);
}

function AddCopyDialog({ onClose }: DialogProps) {
  const settings = useSettings();
  const form = useAddForm('', onClose);
  const [draft, setDraft] = useState(() => newDraft(settings));

  const add = (sources: string[], dir: string) =>
    call('copies.add', { ...toSubmission(draft), sources, dir });

  async function choose(pick: 'files' | 'folders') {
    const paths = await call('desktop.choosePaths', { pick });
    form.setText((text) => [text.trimEnd(), ...paths].filter(Boolean).join('\n'));
  }

  return (
    <FormDialog
      title={t('add.copy.title')}
      submitLabel={t('add.start')}
      closeLabel={form.rejections && t('controls.close')}
      onSubmit={() => form.submit(add)}
      onClose={onClose}
    >
      <TextField
        label={t('add.copy.sources')}
        placeholder={t('add.copy.hint')}
        error={form.linesMissing ? t('add.copy.missing') : undefined}
        rows={4}
        autoFocus
        value={form.text}
        onChange={form.setText}
      />
      <div className="source-pickers">
        <Button icon={File} onPress={() => reportFailure(choose('files'))}>
          {t('add.copy.chooseFiles')}
        </Button>
        <Button icon={Folder} onPress={() => reportFailure(choose('folders'))}>
          {t('add.copy.chooseFolders')}
        </Button>
      </div>
      {form.rejections && <RejectedLines {...form.rejections} />}
      <FolderField label={t('add.copy.copyTo')} {...form.dirField} />
      <Disclosure title={t('add.options.title')}>
        <FieldGrid>
          <SubmissionFields draft={draft} onChange={setDraft} />
        </FieldGrid>
      </Disclosure>
    </FormDialog>
  );
}
