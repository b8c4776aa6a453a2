import { useState } from 'react';
import type { Category } from '../../../../shared/settings/organise.ts';
import { FolderField } from '../../../components/folder-field.tsx';
import { FormDialog } from '../../../components/form-dialog.tsx';
import { TextField } from '../../../components/text-field.tsx';
import { t } from '../../../text/translate.ts';
import type { EditorProps } from '../use-rules.tsx';
import { extensionsIn, hostsIn } from './category-rules.ts';

export function CategoryEditor({ entry, save, onClose }: EditorProps<Category>) {
  const [typed, setTyped] = useState({
    name: entry?.name ?? '',
    folder: entry?.folder ?? '',
    extensions: entry?.extensions.join(', ') ?? '',
    hosts: entry?.hosts.join(', ') ?? '',
  });
  const bind = (key: keyof typeof typed) => ({
    value: typed[key],
    onChange: (text: string) => setTyped((before) => ({ ...before, [key]: text })),
  });
  function submit() {
    const name = typed.name.trim();
    const extensions = extensionsIn(typed.extensions);
    const hosts = hostsIn(typed.hosts);
    if (!name) throw new Error(t('organise.needsName'));
    if (extensions.length + hosts.length === 0) throw new Error(t('organise.categories.needsRule'));
    return save({ name, folder: typed.folder.trim() || name, extensions, hosts });
  }
  return (
    <FormDialog
      title={t(entry ? 'organise.categories.edit' : 'organise.categories.add')}
      submitLabel={t('settings.save')}
      onClose={onClose}
      onSubmit={submit}
    >
      <TextField {...bind('name')} autoFocus label={t('organise.name')} maxLength={100} />
      <TextField
        {...bind('extensions')}
        label={t('organise.categories.extensions')}
        placeholder={t('organise.categories.extensionsExample')}
      />
      <TextField
        {...bind('hosts')}
        label={t('organise.categories.hosts')}
        placeholder={t('organise.categories.hostsExample')}
        hint={t('organise.categories.hostsHint')}
      />
      <FolderField
        {...bind('folder')}
        label={t('organise.categories.folder')}
        placeholder={typed.name}
        hint={t('organise.categories.folderHint')}
      />
    </FormDialog>
  );
}
