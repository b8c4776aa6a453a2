import type { ComponentType } from 'react';
import type { Settings } from '../../../shared/settings.ts';
import { call } from '../../bridge/call.ts';
import { openDialog, type DialogProps } from '../../state/dialogs.ts';
import { updateSettings, useSettings } from '../../state/settings.ts';
import { reportFailure, showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';

export interface EditorProps<Entry> extends DialogProps {
  /** Missing for a new one. */
  entry: Entry | undefined;
  others: Entry[];
  /** Closes the dialog, or rejects with what the engine found wrong. */
  save: (entry: Entry) => Promise<void>;
}

/** A setting that is a list, with a dialog to edit one entry. */
export function useRules<Key extends 'categories' | 'queues' | 'timetable'>(
  key: Key,
  Editor: ComponentType<EditorProps<Settings[Key][number]>>,
) {
  type Entry = Settings[Key][number];
  const entries: Entry[] = useSettings()[key];
  const replace = (list: Entry[]) => updateSettings({ [key]: list });
  function edit(index: number): void {
    openDialog((close) => (
      <Editor
        entry={entries[index]}
        others={entries.toSpliced(index, 1)}
        onClose={close}
        save={async (entry) => {
          await call('settings.update', { [key]: entries.toSpliced(index, 1, entry) });
          close();
        }}
      />
    ));
  }
  async function restore(index: number): Promise<void> {
    const now: Entry[] = (await call('settings.get', {}))[key];
    replace(now.toSpliced(index, 0, ...entries.slice(index, index + 1)));
  }
  return {
    entries,
    replace,
    add: () => edit(entries.length),
    /** The handlers of a `RuleRow`. */
    row: (index: number) => ({
      onEdit: () => edit(index),
      onDelete(name: string): void {
        replace(entries.toSpliced(index, 1));
        const run = () => reportFailure(restore(index));
        showToast(t('settings.deleted', { name }), 'info', {
          action: { label: t('settings.undo'), run },
        });
      },
    }),
  };
}
