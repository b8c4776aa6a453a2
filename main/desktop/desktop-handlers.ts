import { clipboard, dialog, shell, type OpenDialogOptions } from 'electron';
import type { Handlers } from '../../shared/api/method.ts';
import type { desktopMethods } from '../../shared/ipc.ts';
import type { Desktop } from './desktop.ts';
import { gatherDiagnostics } from './log/diagnostics.ts';
import { logPath, type RotatingLog } from './log/rotating-log.ts';
import { setStartAtLogin, startsAtLogin } from './login/start-at-login.ts';

type DesktopHandlers = Handlers<typeof desktopMethods>;

const PICKERS = {
  folder: ['openDirectory', 'createDirectory'],
  folders: ['openDirectory', 'multiSelections'],
  files: ['openFile', 'multiSelections'],
} satisfies Record<string, OpenDialogOptions['properties']>;

export function desktopHandlers(
  { home, window, engine }: Desktop,
  log: RotatingLog,
): DesktopHandlers {
  return {
    'desktop.pageListens': () => window.pageListens(),
    'desktop.copyDiagnostics': async () =>
      clipboard.writeText(await gatherDiagnostics(engine, log)),
    'desktop.showLog': () => shell.showItemInFolder(logPath(home)),

    async 'desktop.startAtLogin'({ enabled }) {
      if (enabled !== undefined) await setStartAtLogin(enabled);
      return startsAtLogin();
    },

    async 'desktop.choosePaths'({ pick, startIn }) {
      if (!window.current) return [];
      const options = { properties: PICKERS[pick], ...(startIn && { defaultPath: startIn }) };
      const { canceled, filePaths } = await dialog.showOpenDialog(window.current, options);
      return canceled ? [] : filePaths;
    },
  };
}
