import { existsSync } from 'node:fs';
import { dialog, shell, type OpenDialogOptions } from 'electron';
import type { EngineClient } from '../../shared/api/index.ts';
import type { Handlers } from '../../shared/api/method.ts';
import { SluiceError } from '../../shared/errors.ts';
import type { desktopMethods } from '../../shared/ipc.ts';
import type { MainWindow } from './main-window.ts';

export type DesktopHandlers = Handlers<typeof desktopMethods>;

const PICKERS = {
  folder: ['openDirectory', 'createDirectory'],
  folders: ['openDirectory', 'multiSelections'],
  files: ['openFile', 'multiSelections'],
} satisfies Record<string, OpenDialogOptions['properties']>;

export function desktopHandlers(window: MainWindow, engine: EngineClient): DesktopHandlers {
  return {
    'desktop.pageListens': () => window.pageListens(),

    async 'desktop.choosePaths'({ pick, startIn }) {
      if (!window.current) return [];
      const options = { properties: PICKERS[pick], ...(startIn && { defaultPath: startIn }) };
      const { canceled, filePaths } = await dialog.showOpenDialog(window.current, options);
      return canceled ? [] : filePaths;
    },

    async 'desktop.showInFolder'({ id }) {
      const { task } = await engine.call('tasks.details', { id });
      // An unfinished file is not under its final name yet, so its folder is shown instead.
      const path = [task.path, task.dir].find((known) => known !== null && existsSync(known));
      if (!path) throw new SluiceError('folder-missing', `The folder ${task.dir} does not exist.`);
      shell.showItemInFolder(path);
    },
  };
}
