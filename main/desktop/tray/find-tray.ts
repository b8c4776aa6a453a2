import { callDbus } from '../system/dbus.ts';
import { hasXEmbedTray } from './xembed-tray.ts';

const TIMEOUT_MS = 2000;

async function hasStatusNotifierTray(): Promise<boolean> {
  const hasOwner = await callDbus({
    bus: 'session',
    service: 'org.freedesktop.DBus',
    path: '/org/freedesktop/DBus',
    interface: 'org.freedesktop.DBus',
    method: 'NameHasOwner',
    args: ['org.kde.StatusNotifierWatcher'],
  });
  return hasOwner === 'true';
}

/**
 * Whether the app can be reached without its window. On Linux, Electron makes a tray icon whether
 * or not anything shows it. Panels come and go, so ask each time.
 */
export async function hasTray(): Promise<boolean> {
  if (process.platform !== 'linux') return true;
  return (await hasXEmbedTray(AbortSignal.timeout(TIMEOUT_MS))) || hasStatusNotifierTray();
}

/** Electron prefers a StatusNotifier tray where there are both. */
export async function usesXEmbedTray(): Promise<boolean> {
  if (process.platform !== 'linux') return false;
  return (await hasXEmbedTray(AbortSignal.timeout(TIMEOUT_MS))) && !(await hasStatusNotifierTray());
}
