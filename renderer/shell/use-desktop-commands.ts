import { useEffect } from 'react';
import type { DesktopCommand } from '../../shared/desktop/behaviour.ts';
import { call, on } from '../bridge/call.ts';
import { openAddCopy } from '../dialogs/add/add-copy.tsx';
import { openAddDownload } from '../dialogs/add/add-download.tsx';
import { copyDiagnostics } from '../screens/settings/copy-diagnostics.ts';
import { useDialogs } from '../state/dialogs.ts';
import { navigate } from '../state/route.ts';
import { reportFailure } from '../state/toasts.ts';

function obey(command: DesktopCommand): void {
  // A half-filled form is left alone, but what the system was asked to open must not be lost.
  const mayInterrupt = command.type === 'open';
  if (!mayInterrupt && useDialogs.getState().dialogs.length > 0) return;
  switch (command.type) {
    case 'open':
      return openAddDownload({ links: command.links, files: command.files });
    case 'add-download':
      return openAddDownload({ links: command.links });
    case 'add-copy':
      return openAddCopy();
    case 'show':
      return navigate({ screen: command.screen, view: command.view });
    case 'copy-diagnostics':
      return copyDiagnostics();
  }
}

/** Carries out what the native menus, the tray and notifications ask of the page. */
export function useDesktopCommands(): void {
  useEffect(() => {
    const stopListening = on('desktop.command', obey);
    reportFailure(call('desktop.pageListens', {}));
    return stopListening;
  }, []);
}
