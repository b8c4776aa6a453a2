import { useEffect } from 'react';
import { focusSearch } from '../components/search-field.tsx';
import { openAddCopy } from '../dialogs/add/add-copy.tsx';
import { openAddDownload } from '../dialogs/add/add-download.tsx';
import { setShowsDetails, useListOptions } from '../screens/tasks/list-options.ts';
import { useDialogs } from '../state/dialogs.ts';
import { undoLastRemoval } from '../state/removals.ts';
import { navigate } from '../state/route.ts';
import { chordOf, isTextBox } from './keys.ts';

const SHORTCUTS: Record<string, () => void> = {
  'Mod+N': openAddDownload,
  'Mod+Shift+N': openAddCopy,
  'Mod+F': focusSearch,
  'Mod+I': () => setShowsDetails(!useListOptions.getState().showsDetails),
  'Mod+Z': undoLastRemoval,
  'Mod+,': () => navigate({ screen: 'settings', view: '' }),
};

/** The keys that work on every screen, while no dialog is open. */
export function useShortcuts(): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      const run = SHORTCUTS[chordOf(event)];
      if (!run || useDialogs.getState().dialogs.length > 0) return;
      if (run === undoLastRemoval && isTextBox(event.target)) return;
      event.preventDefault();
      run();
    }
    window.addEventListener('keydown', onKeyDown, { capture: true });
    return () => window.removeEventListener('keydown', onKeyDown, { capture: true });
  }, []);
}
