import { useState } from 'react';
import type { DownloadDescription, DownloadEdit } from '../../../shared/api/download-edits.ts';
import { MAX_CONNECTIONS, type Task } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { fieldsOf } from '../../components/draft-fields.ts';
import { FieldGrid } from '../../components/field.tsx';
import { FolderField } from '../../components/folder-field.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import { NumberField } from '../../components/number-field.tsx';
import { TextField } from '../../components/text-field.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { useSettings } from '../../state/settings.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { filledLines } from '../add/lines.ts';

export interface EditProps {
  task: Task;
  asked: DownloadDescription;
  /** `link` asks only for a new link, and keeps the mirrors. */
  scope: 'link' | 'everything';
}

export function EditDialog({ task, asked, scope, onClose }: EditProps & DialogProps) {
  const settings = useSettings();
  const [link = '', ...mirrors] = asked.urls;
  const [before] = useState({
    link: scope === 'link' ? '' : link,
    mirrors: mirrors.join('\n'),
    dir: task.dir,
    name: asked.name ?? '',
    connections: asked.connections ?? settings.connections,
    checksum: asked.checksum ? `${asked.checksum.algorithm}=${asked.checksum.hex}` : '',
  });
  const [draft, setDraft] = useState(before);
  const bind = fieldsOf(draft, (changes) => setDraft({ ...draft, ...changes }));

  async function save() {
    if (!draft.link.trim()) throw new Error(t('add.download.missing'));
    // What is shown has no secrets, so sending it back unchanged would lose them.
    const changes: DownloadEdit = {};
    if (draft.link !== before.link || draft.mirrors !== before.mirrors) {
      changes.urls = filledLines(`${draft.link}\n${draft.mirrors}`).map(({ text }) => text);
    }
    if (draft.dir !== before.dir) changes.dir = draft.dir.trim();
    if (draft.name !== before.name) changes.name = draft.name.trim();
    if (draft.connections !== before.connections) changes.connections = draft.connections;
    if (draft.checksum !== before.checksum) changes.checksum = draft.checksum.trim() || null;
    await call('downloads.edit', { id: task.id, changes });
    const selection = { ids: [task.id], states: ['failed' as const] };
    await call('tasks.control', { action: 'retry', selection });
    onClose();
  }

  const keepsData = task.bytes > 0 && t('edit.keeps', { bytes: format.bytes(task.bytes) });
  return (
    <FormDialog
      size={scope === 'link' ? 'small' : 'medium'}
      title={t(`edit.title.${scope}`)}
      submitLabel={t(task.state === 'failed' ? 'edit.saveAndRetry' : 'edit.save')}
      onSubmit={save}
      onClose={onClose}
    >
      <p className="muted selectable">{scope === 'link' ? link : task.name}</p>
      <TextField
        {...bind('link')}
        label={t(`edit.link.${scope}`)}
        hint={keepsData || undefined}
        autoFocus
      />
      {scope === 'everything' && (
        <>
          <TextField
            {...bind('mirrors')}
            label={t('add.download.mirrors')}
            placeholder={t('add.download.mirrorsHint')}
            rows={2}
          />
          <FolderField {...bind('dir')} label={t('add.download.saveTo')} />
          <FieldGrid>
            <div className="field-wide">
              <TextField
                {...bind('name')}
                label={t('add.download.name')}
                placeholder={t('add.download.nameFromServer')}
              />
            </div>
            <NumberField
              {...bind('connections')}
              label={t('add.download.connections')}
              min={1}
              max={MAX_CONNECTIONS}
            />
          </FieldGrid>
          <TextField
            {...bind('checksum')}
            label={t('add.download.checksum')}
            placeholder={t('add.download.checksumHint')}
          />
        </>
      )}
    </FormDialog>
  );
}
