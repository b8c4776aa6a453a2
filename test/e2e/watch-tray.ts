import type { Menu, MenuItem } from 'electron';
import { expect, type RunningApp } from '../support/app.ts';

interface Watched {
  trayMenu?: Menu | null;
}

/**
 * Electron cannot read a tray's menu back, so this notes each one that the real tray is given
 * from now on. The tray gets a new one whenever a task or a setting changes.
 */
export async function watchTray({ app }: RunningApp) {
  await app.evaluate(({ Tray }) => {
    const { setContextMenu } = Tray.prototype;
    Tray.prototype.setContextMenu = function (menu) {
      (globalThis as Watched).trayMenu = menu;
      setContextMenu.call(this, menu);
    };
  });

  const items = (click?: string) =>
    app.evaluate((_electron, label) => {
      const flatten = (menu?: Menu | null): MenuItem[] =>
        menu?.items.flatMap((item) => [item, ...flatten(item.submenu)]) ?? [];
      const all = flatten((globalThis as Watched).trayMenu);
      const chosen = all.find((item) => item.label === label && item.enabled);
      // Later, so that this call is answered even when the item quits.
      if (chosen) setImmediate(() => chosen.click());
      return all.map(({ label, enabled, checked }) => ({ label, enabled, checked }));
    }, click);

  return {
    status: async () => (await items())[0]?.label,
    checked: async () => (await items()).find((item) => item.checked)?.label,
    /** Waits for the item to be enabled. */
    choose: (label: string) =>
      expect
        .poll(() => items(label))
        .toContainEqual(expect.objectContaining({ label, enabled: true })),
  };
}
