import type { Menu, MenuItem } from 'electron';
import { expect, type RunningApp } from '../support/app.ts';

interface Watched {
  trayMenu?: Menu | null;
  trayIcon?: unknown;
}

/** Reads and clicks a native menu, submenus included. */
export function nativeMenu({ app }: RunningApp, which: 'tray' | 'app') {
  const items = (click?: string) =>
    app.evaluate(
      ({ Menu }, [source, label]) => {
        const flatten = (menu?: Menu | null): MenuItem[] =>
          menu?.items.flatMap((item) => [item, ...flatten(item.submenu)]) ?? [];
        const all = flatten(
          source === 'tray' ? (globalThis as Watched).trayMenu : Menu.getApplicationMenu(),
        );
        const chosen = all.find((item) => item.label === label && item.enabled);
        // Later, so that this call is answered even when the item quits.
        if (chosen) setImmediate(() => chosen.click());
        return all.map(({ label, enabled, checked }) => ({ label, enabled, checked }));
      },
      [which, click],
    );
  return {
    labels: async () => (await items()).map((item) => item.label),
    checked: async () => (await items()).filter((item) => item.checked).map((item) => item.label),
    /** Waits for the item to be enabled. */
    choose: (label: string) =>
      expect
        .poll(() => items(label))
        .toContainEqual(expect.objectContaining({ label, enabled: true })),
  };
}

/** Electron cannot read a tray back, so this notes each menu and icon that the real one is given. */
export async function watchTray(sluice: RunningApp) {
  await sluice.app.evaluate(({ Tray }) => {
    const { setContextMenu, setImage } = Tray.prototype;
    Tray.prototype.setContextMenu = function (menu) {
      (globalThis as Watched).trayMenu = menu;
      setContextMenu.call(this, menu);
    };
    Tray.prototype.setImage = function (image) {
      (globalThis as Watched).trayIcon = image;
      setImage.call(this, image);
    };
  });
  // Any call to change the settings makes the tray build its menu again.
  await sluice.call('settings.update', {});
  const menu = nativeMenu(sluice, 'tray');
  return {
    ...menu,
    status: async () => (await menu.labels())[0],
    /** The last change of the icon. */
    look: async () => {
      const path = await sluice.app.evaluate(() => String((globalThis as Watched).trayIcon));
      return /tray-([a-z]+)/.exec(path)?.[1];
    },
  };
}
