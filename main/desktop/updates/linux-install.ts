// electron-updater's own Linux installers can lose the working version: one deletes the AppImage
// before it copies the new one, and the other takes a failed dpkg for a success.
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { copyFile, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { spawn } from '../../base/child-process.ts';

// apt checks dependencies before it touches anything, and refuses a downgrade.
const APT = ['/usr/bin/apt-get', 'install', '--yes', '--no-remove', '-o', 'DPkg::Lock::Timeout=60'];
const AS_ADMINISTRATOR = ['/usr/bin/pkexec', '--disable-internal-agent'];
// pkexec's statuses for a dismissed prompt and for a refusal.
const NOT_ALLOWED = [126, 127];

export async function installDeb(path: string): Promise<void> {
  const [program = '', ...args] = [...(process.getuid?.() === 0 ? [] : AS_ADMINISTRATOR), ...APT];
  const command = `sudo apt install '${path.replaceAll("'", "'\\''")}'`;
  // Detached, and writing to a file, so that it finishes even if Sluice is killed meanwhile.
  const logPath = `${path}.log`;
  const log = openSync(logPath, 'w');
  const apt = spawn(program, [...args, path], { detached: true, stdio: ['ignore', 'ignore', log] });
  closeSync(log);
  const [status] = (await once(apt, 'exit').catch(() => {
    throw new SluiceError('update-failed', msg('update.programFailed', { program, command }));
  })) as [number | null];
  if (status === 0) return;
  if (status !== null && NOT_ALLOWED.includes(status)) {
    throw new SluiceError('update-failed', msg('update.notAllowed', { command }));
  }
  const lastLine = (await readFile(logPath, 'utf8')).trim().split('\n').at(-1);
  throw new SluiceError('update-failed', msg('update.aptFailed', { output: lastLine ?? '' }));
}

/** Keeps the file's name, which launchers and the login entry point at. */
export async function replaceAppImage(path: string, appImage: string): Promise<void> {
  const target = await realpath(appImage);
  const staged = `${target}.sluice-part`;
  try {
    await copyFile(path, staged);
    const file = await open(staged, 'r+');
    try {
      await file.chmod((await stat(target)).mode);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(staged, target);
  } finally {
    await rm(staged, { force: true });
  }
}
