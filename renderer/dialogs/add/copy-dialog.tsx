import './add.css';
import { File, Folder } from 'lucide-react';
import { useState } from 'react';
import { call } from '../../bridge/call.ts';
import { Button } from '../../components/button.tsx';
import { Disclosure } from '../../components/disclosure.tsx';
import { FieldGrid } from '../../components/field.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { TextField } from '../../components/text-field.tsx';
import { PickOnServerButton } from '../../screens/locations/pick-on-server.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { useIncoming } from '../../state/incoming.ts';
import { useSettings } from '../../state/settings.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { DestinationField } from './destination-field.tsx';
import { filledLines, withLines } from './lines.ts';
import { RejectedLines, type Rejections } from './rejected-lines.tsx';
import { newDraft, PausedSwitch, SubmissionFields, toSubmission } from './submission-fields.tsx';
import { useAdding } from './use-adding.ts';

export function CopyDialog({ sources, onClose }: DialogProps & { sources: string[] }) {
  const settings = useSettings();
  const [text, setText] = useState(sources.join('\n'));
  const [dir, setDir] = useState('');
  const [draft, setDraft] = useState(() => newDraft(settings));
  const { wasIncomplete, rejections, submit } = useAdding(onClose);
  const lines = filledLines(text);

  const append = (paths: string[]) => setText((now) => withLines(now, paths));
  const choose = (pick: 'files' | 'folders') =>
    reportFailure(call('desktop.choosePaths', { pick }).then(append));
  useIncoming((incoming) => append('paths' in incoming ? incoming.paths : [incoming.text]));

  async function add(): Promise<Rejections> {
    const request = { sources: lines.map((line) => line.text), dir: dir.trim() };
    const { ids, rejected } = await call('copies.add', { ...toSubmission(draft), ...request });
    const refusals = rejected.map(({ index, source, error }) => ({
      line: lines[index]?.number ?? 0,
      text: source,
      reason: error.message,
    }));
    return { refusals, addedCount: ids.length };
  }

  return (
    <FormDialog
      title={t('add.copy.title')}
      submitLabel={t(draft.paused ? 'add.add' : 'add.start')}
      closeLabel={rejections && t('controls.close')}
      onSubmit={() =>
        submit({ isComplete: lines.length > 0 && dir.trim() !== '', add, keepOnly: setText })
      }
      onClose={onClose}
      otherActions={<PausedSwitch draft={draft} onChange={setDraft} />}
    >
      <TextField
        label={t('add.copy.sources')}
        placeholder={t('add.copy.hint')}
        error={wasIncomplete && lines.length === 0 ? t('add.copy.missing') : undefined}
        rows={4}
        autoFocus={sources.length === 0}
        value={text}
        onChange={setText}
      />
      <div className="source-pickers">
        <Button icon={File} onPress={() => choose('files')}>
          {t('add.copy.chooseFiles')}
        </Button>
        <Button icon={Folder} onPress={() => choose('folders')}>
          {t('add.copy.chooseFolders')}
        </Button>
        <PickOnServerButton pick="any" onPick={append} />
      </div>
      {rejections && <RejectedLines {...rejections} />}
      <DestinationField
        label={t('add.copy.copyTo')}
        value={dir}
        onChange={setDir}
        autoFocus={sources.length > 0}
        isMissing={wasIncomplete && dir.trim() === ''}
      >
        <PickOnServerButton
          pick="folder"
          isCompact
          startIn={dir}
          onPick={([address = '']) => setDir(address)}
        />
      </DestinationField>
      <Disclosure title={t('add.options.title')}>
        <FieldGrid>
          <SubmissionFields draft={draft} onChange={setDraft} />
        </FieldGrid>
      </Disclosure>
    </FormDialog>
  );
}
