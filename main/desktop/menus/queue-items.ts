import type { MenuItemConstructorOptions } from 'electron';
import { WHEN_DONE_ACTIONS, type WhenDone } from '../../../shared/desktop/behaviour.ts';
import type { Settings } from '../../../shared/settings.ts';
import type { MenuActions } from './menu-actions.ts';
import type { MenuEntry } from '../menu-entries.ts';
import { text } from '../text/en.ts';

const KIB = 1024;
const MIB = 1024 * KIB;
const SPEED_PRESETS = [0, 256 * KIB, MIB, 5 * MIB, 10 * MIB, 50 * MIB];

export interface QueueChoices {
  settings: Pick<Settings, 'speedLimit' | 'slowMode'>;
  whenDone: WhenDone;
}

/** The choices that the app's menu and the tray's both offer. */
export function queueItems(
  { settings, whenDone }: QueueChoices,
  actions: MenuActions,
): MenuItemConstructorOptions[] {
  const { speedLimit, slowMode } = settings;
  // A limit that was typed in the window takes its place among the presets.
  const limits = [...new Set([...SPEED_PRESETS, speedLimit])].sort((a, b) => a - b);
  return [
    {
      label: text.menu.slowMode,
      type: 'checkbox',
      checked: slowMode,
      accelerator: 'CmdOrCtrl+Shift+S',
      click: ({ checked }) => actions.setSlowMode(checked),
    },
    {
      label: text.menu.speedLimit,
      submenu: limits.map((limit) => ({
        label: limit === 0 ? text.menu.noLimit : text.speed(limit),
        type: 'radio',
        checked: limit === speedLimit,
        click: () => actions.limitSpeed(limit),
      })),
    },
    {
      label: text.menu.whenDone,
      submenu: WHEN_DONE_ACTIONS.map((action) => ({
        label: text.whenDone.actions[action],
        type: 'radio',
        checked: action === whenDone.action,
        click: () => actions.chooseWhenDone(action),
      })),
    },
  ];
}

export function entryItem({ label, click }: MenuEntry): MenuItemConstructorOptions {
  return { label, enabled: click !== undefined, click: () => click?.() };
}
