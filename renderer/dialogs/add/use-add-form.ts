import { useState } from 'react';
import type { Added } from '../../../shared/api/submission.ts';
import { HOME, navigate } from '../../state/route.ts';
import { showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { filledLines } from './lines.ts';
import type { Rejections } from './rejected-lines.tsx';

/** What the add dialogs share: a list with an item on each line, and a folder to put them in. */
export function useAddForm(initialDir: string, onClose: () => void, initialText = '') {
  const [text, setText] = useState(initialText);
  const [dir, setDir] = useState(initialDir);
  const [wasIncomplete, setWasIncomplete] = useState(false);
  const [rejections, setRejections] = useState<Rejections>();
  const lines = filledLines(text);
  const lacksLines = lines.length === 0;
  const lacksDir = dir.trim() === '';

  async function submit(add: (items: string[], dir: string) => Promise<Added>): Promise<void> {
    setWasIncomplete(lacksLines || lacksDir);
    if (lacksLines || lacksDir) return;
    const { ids, rejected } = await add(
      lines.map((line) => line.text),
      dir.trim(),
    );
    if (ids.length > 0) navigate(HOME);
    if (rejected.length === 0) {
      showToast(t('add.added', { count: ids.length }));
      onClose();
      return;
    }
    const refused = rejected.flatMap(({ index, error }) => {
      const line = lines[index];
      return line ? [{ ...line, reason: error.message }] : [];
    });
    setRejections({ lines: refused, addedCount: ids.length });
    // Only the refused lines stay, so that a second try does not add the others twice.
    if (ids.length > 0) setText(refused.map((line) => line.text).join('\n'));
  }

  return {
    text,
    setText,
    lineCount: lines.length,
    linesMissing: wasIncomplete && lacksLines,
    dirField: {
      value: dir,
      onChange: setDir,
      error: wasIncomplete && lacksDir ? t('add.folderMissing') : undefined,
    },
    rejections,
    submit,
  };
}
