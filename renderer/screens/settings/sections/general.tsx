import { useState } from 'react';
import { CONFLICT_POLICIES } from '../../../../shared/task.ts';
import { FolderField } from '../../../components/folder-field.tsx';
import { SelectField } from '../../../components/select-field.tsx';
import { t } from '../../../text/translate.ts';
import { Section, useSetting } from '../section.tsx';

const THEMES = ['system', 'light', 'dark'] as const;

export function GeneralSection() {
  return (
    <Section title={t('settings.general.title')}>
      <DownloadFolder />
      <SelectField
        {...useSetting('onConflict')}
        label={t('tasks.conflict.label')}
        hint={t('settings.general.conflictHint')}
        options={CONFLICT_POLICIES}
        nameOf={(policy) => t(`tasks.conflict.${policy}`)}
      />
      <SelectField
        {...useSetting('theme')}
        label={t('settings.general.theme')}
        options={THEMES}
        nameOf={(theme) => t(`settings.general.themes.${theme}`)}
      />
    </Section>
  );
}

/** Saved when the typing is over: half a path is another folder. */
function DownloadFolder() {
  const setting = useSetting('downloadDir');
  const [typed, setTyped] = useState<string>();
  return (
    <FolderField
      label={t('settings.general.downloadDir')}
      value={typed ?? setting.value}
      onChange={setTyped}
      onPick={setting.onChange}
      onCommit={() => {
        if (typed?.trim()) setting.onChange(typed.trim());
        setTyped(undefined);
      }}
    />
  );
}
