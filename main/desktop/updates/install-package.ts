import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { autoUpdater as squirrel } from 'electron';
import { NsisUpdater, type AppUpdater } from 'electron-updater';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { installDeb, replaceAppImage } from './linux-install.ts';
import type { PackageKind } from './package-kind.ts';
import { restartAfterExit } from './restart.ts';

interface Install {
  updater: AppUpdater;
  kind: PackageKind;
  path: string;
  sha512: string;
  restart: boolean;
}

export async function installPackage(install: Install): Promise<void> {
  const { updater, kind, path, sha512, restart } = install;
  // It may have waited in the cache for days.
  if ((await hashOf(path)) !== sha512) {
    await rm(path);
    throw new SluiceError('update-failed', msg('update.changed'));
  }
  switch (kind) {
    case 'exe':
      if (!(updater instanceof NsisUpdater && updater.install(true, restart))) {
        throw new SluiceError('update-failed', msg('update.installerFailed'));
      }
      return;
    case 'zip':
      // Squirrel unpacks and checks the app now, and swaps it in once this process has ended.
      squirrel.checkForUpdates();
      await once(squirrel, 'update-downloaded');
      if (restart) squirrel.quitAndInstall();
      return;
    case 'deb':
    case 'AppImage':
      await (kind === 'deb' ? installDeb(path) : replaceAppImage(path, process.env.APPIMAGE ?? ''));
      await rm(path, { force: true });
      if (restart) restartAfterExit(kind);
  }
}

async function hashOf(path: string): Promise<string> {
  const hash = createHash('sha512');
  await pipeline(createReadStream(path), hash);
  return hash.digest('base64');
}
