import { runProgram } from '../../base/child-process.ts';
import { hasXEmbedTray } from './xembed-tray.ts';

const WATCHER = 'org.kde.StatusNotifierWatcher';
const BUS = 'org.freedesktop.DBus';
const BUS_PATH = '/org/freedesktop/DBus';
const TIMEOUT_MS = 2000;

/** The same D-Bus call for each tool that may be installed. */
const QUERIES = {
  'dbus-send': [
    '--session',
    '--print-reply',
    `--dest=${BUS}`,
    BUS_PATH,
    `${BUS}.NameHasOwner`,
    `string:${WATCHER}`,
  ],
  busctl: ['--user', 'call', BUS, BUS_PATH, BUS, 'NameHasOwner', 's', WATCHER],
};

async function hasStatusNotifierTray(): Promise<boolean> {
  for (const [program, args] of Object.entries(QUERIES)) {
    const answer = await runProgram(program, args, { timeout: TIMEOUT_MS }).catch(() => null);
    if (answer) return /\btrue\b/.test(answer.stdout);
  }
  return false;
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
