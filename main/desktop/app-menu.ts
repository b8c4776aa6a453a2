import { app, Menu, type MenuItemConstructorOptions } from 'electron';

/** Replaces Electron's stock menu. The roles bring each system's usual shortcuts. */
export function installAppMenu(): void {
  const onlyIf = (condition: boolean, item: MenuItemConstructorOptions) =>
    condition ? [item] : [];
  const onMac = process.platform === 'darwin';
  const menu = Menu.buildFromTemplate([
    ...onlyIf(onMac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [{ role: 'close' }, ...onlyIf(!onMac, { role: 'quit', accelerator: 'Ctrl+Q' })],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { role: 'reload' },
        ...onlyIf(!app.isPackaged, { role: 'toggleDevTools' }),
        { type: 'separator' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
  ]);
  Menu.setApplicationMenu(menu);
}
