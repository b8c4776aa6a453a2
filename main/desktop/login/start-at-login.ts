import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { app } from 'electron';
import { messageOf, SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { packageKind } from '../updates/package-kind.ts';
import { autostartEntry, isTurnedOff } from './autostart-entry.ts';

const HIDDEN = '--hidden';
const ON_LINUX = process.platform === 'linux';

const loginArgs = () => [...(process.defaultApp ? [app.getAppPath()] : []), HIDDEN];

function entryPath(): string {
  const config = process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
  return join(config, 'autostart', 'sluice.desktop');
}

export function wasStartedAtLogin(): boolean {
  // macOS passes no arguments to a login item.
  if (process.platform === 'darwin' && app.getLoginItemSettings().wasOpenedAtLogin) return true;
  return process.argv.includes(HIDDEN);
}

export async function startsAtLogin(): Promise<boolean> {
  if (!ON_LINUX) return app.getLoginItemSettings({ args: loginArgs() }).openAtLogin;
  return readFile(entryPath(), 'utf8').then(
    (entry) => !isTurnedOff(entry),
    () => false,
  );
}

export async function setStartAtLogin(enabled: boolean): Promise<void> {
  if (!ON_LINUX) return app.setLoginItemSettings({ openAtLogin: enabled, args: loginArgs() });
  const path = entryPath();
  // An AppImage runs from a mount that is new each time.
  const { APPIMAGE, SLUICE_HOME } = process.env;
  const program = (packageKind() === 'AppImage' && APPIMAGE) || process.execPath;
  const inHome = SLUICE_HOME ? ['env', `SLUICE_HOME=${resolve(SLUICE_HOME)}`] : [];
  try {
    if (!enabled) return await rm(path, { force: true });
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, autostartEntry([...inHome, program, ...loginArgs()]));
  } catch (cause) {
    throw new SluiceError('io', msg('desktop.startAtLogin', { reason: messageOf(cause) }), {
      cause,
    });
  }
}
