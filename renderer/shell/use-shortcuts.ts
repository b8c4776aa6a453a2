import { useEffect } from 'react';
import { openAddCopy } from '../dialogs/add/add-copy.tsx';
import { openAddDownload } from '../dialogs/add/add-download.tsx';
import { useDialogs } from '../state/dialogs.ts';
import { navigate } from '../state/route.ts';
import { chordOf } from './keys.ts';

const SHORTCUTS: Record<string, () => void> = {
  'Mod+N': openAddDownload,
  'Mod+Shift+N': openAddCopy,
  'Mod+,': () => navigate({ screen: 'settings', view: '' }),
};

/** The keys that work on every screen, while no dialog is open. */
export function useShortcuts(): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      const run = SHORTCUTS[chordOf(event)];
      if (!run || useDialogs.getState().dialogs.length > 0) return;
      event.preventDefault();
      run();
    }
    window.addEventListener('keydown', onKeyDown, { capture: true });
    return () => window.removeEventListener('keydown', onKeyDown, { capture: true });
  }, []);
}
