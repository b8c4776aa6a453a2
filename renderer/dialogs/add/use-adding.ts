import { useState } from 'react';
import { finishRemovals } from '../../state/removals.ts';
import { HOME, navigate } from '../../state/route.ts';
import { showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import type { Rejections } from './rejected-lines.tsx';

/** How the add dialogs end: closed when all went in, and otherwise open on what did not. */
export function useAdding(onClose: () => void) {
  const [wasIncomplete, setWasIncomplete] = useState(false);
  const [rejections, setRejections] = useState<Rejections>();

  async function submit(form: {
    isComplete: boolean;
    add: () => Promise<Rejections>;
    /** Only the refused lines stay, so that a second try does not add the others twice. */
    keepOnly: (text: string) => void;
  }): Promise<void> {
    setWasIncomplete(!form.isComplete);
    if (!form.isComplete) return;
    await finishRemovals();
    const outcome = await form.add();
    const { refusals, addedCount } = outcome;
    if (addedCount > 0) navigate(HOME);
    if (refusals.length === 0) {
      showToast(addedCount > 0 ? t('add.added', { count: addedCount }) : t('add.nothingNew'));
      onClose();
      return;
    }
    setRejections(outcome);
    if (addedCount > 0) form.keepOnly(refusals.map(({ text }) => text).join('\n'));
  }

  return { wasIncomplete, rejections, submit };
}
