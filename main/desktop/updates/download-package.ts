import {
  AppImageUpdater,
  CancellationToken,
  DebUpdater,
  MacUpdater,
  NsisUpdater,
  Provider,
  type AppUpdater,
  type ResolvedUpdateFileInfo,
  type UpdateInfo,
} from 'electron-updater';
import type { ProviderRuntimeOptions } from 'electron-updater/out/providers/Provider.js';
import { messageOf, SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { onAbort } from '../../base/async/abort.ts';
import { StallWatch } from '../../base/net/idle-timeout.ts';
import type { Feed } from './build-info.ts';
import { unreachable } from './feed.ts';
import { installPackage } from './install-package.ts';
import type { Manifest } from './manifest.ts';
import type { PackageKind } from './package-kind.ts';
import type { ReadyUpdate } from './updater.ts';

const STALL_TIMEOUT_MS = 120_000;
const UPDATERS = { deb: DebUpdater, AppImage: AppImageUpdater, exe: NsisUpdater, zip: MacUpdater };

interface PackageDownload {
  feed: Feed;
  kind: PackageKind;
  /** Verified already. */
  manifest: Manifest;
  onProgress: (bytes: number, totalBytes: number) => void;
  signal: AbortSignal;
}

type PackageFile = Manifest['files'][number];

/** Has electron-updater fetch the package, or find it in its cache, and check the signed hash. */
export async function downloadPackage(download: PackageDownload): Promise<ReadyUpdate> {
  const { kind, manifest } = download;
  const file = manifest.files.find(({ name }) => name.endsWith(`.${kind}`));
  if (!file) {
    throw new SluiceError(
      'update-failed',
      msg('update.noPackage', { version: manifest.version, kind }),
    );
  }
  const updater = updaterFor(download, file);
  const path = await transfer(updater, download, file);
  return {
    install: ({ restart }) => installPackage({ updater, kind, path, sha512: file.sha512, restart }),
  };
}

function updaterFor({ feed, kind, manifest }: PackageDownload, file: PackageFile): AppUpdater {
  const { name, size, sha512 } = file;
  const info = { url: name, size, sha512 };

  /** Answers from the signed manifest, so that electron-updater reads nothing unsigned. */
  class SignedProvider extends Provider<UpdateInfo> {
    constructor(_options: unknown, _updater: unknown, runtime: ProviderRuntimeOptions) {
      super(runtime);
    }
    getLatestVersion(): Promise<UpdateInfo> {
      const { version, releasedAt: releaseDate } = manifest;
      return Promise.resolve({ version, releaseDate, files: [info], path: name, sha512 });
    }
    resolveFiles(): ResolvedUpdateFileInfo[] {
      return [{ url: new URL(name, feed.url), info }];
    }
  }

  const updater = new UPDATERS[kind]({ provider: 'custom', updateProvider: SignedProvider });
  updater.logger = null;
  updater.autoDownload = false;
  // Its own install at quit would not wait for the queue to drain.
  updater.autoInstallOnAppQuit = false;
  // Block maps are not signed.
  updater.disableDifferentialDownload = true;
  updater.disableWebInstaller = true;
  // Whether updates are on is settled by now, whatever `app.isPackaged` says.
  updater.forceDevUpdateConfig = true;
  return updater;
}

async function transfer(
  updater: AppUpdater,
  { feed, onProgress, signal }: PackageDownload,
  { size }: PackageFile,
): Promise<string> {
  const token = new CancellationToken();
  let stoppedFor: Error | undefined;
  const stop = (reason: Error) => {
    stoppedFor ??= reason;
    token.cancel();
  };
  // Electron's requests have no timeout of their own.
  const stalls = new StallWatch(new URL(feed.url).host, STALL_TIMEOUT_MS, stop);
  const stopListening = onAbort(signal, stop);
  updater.on('download-progress', ({ transferred, total }) => {
    stalls.sawActivity();
    if (total === size) onProgress(transferred, size);
    else stop(damaged());
  });
  try {
    onProgress(0, size);
    await updater.checkForUpdates();
    let path = '';
    // On macOS this event alone names the file.
    updater.once('update-downloaded', ({ downloadedFile }) => (path = downloadedFile));
    await updater.downloadUpdate(token);
    return path;
  } catch (error) {
    throw stoppedFor ?? explain(error);
  } finally {
    stalls.stop();
    stopListening();
  }
}

function explain(error: unknown): SluiceError {
  const reason = messageOf(error);
  if ((error as NodeJS.ErrnoException).code === 'ERR_CHECKSUM_MISMATCH') return damaged();
  if (reason.startsWith('net::')) return unreachable(reason);
  return new SluiceError('update-failed', msg('update.downloadFailed', { reason }));
}

function damaged(): SluiceError {
  return new SluiceError('update-failed', msg('update.damaged'));
}
