import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf, SluiceError } from '../../shared/errors.ts';
import { msg } from '../../shared/messages/message.ts';

/** The same folder as Electron's `appData`, so the app and the command share one queue. */
function userDataRoot(): string {
  switch (process.platform) {
    case 'win32':
      return process.env.APPDATA || join(homedir(), 'AppData', 'Roaming');
    case 'darwin':
      return join(homedir(), 'Library', 'Application Support');
    default:
      return process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
  }
}

/** The data folder, created for this user alone if it is missing. */
export function sluiceHome(): string {
  const home = resolve(process.env.SLUICE_HOME || join(userDataRoot(), 'Sluice'));
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
  } catch (cause) {
    throw new SluiceError('io', msg('engine.noHome', { detail: messageOf(cause) }), { cause });
  }
  return home;
}
