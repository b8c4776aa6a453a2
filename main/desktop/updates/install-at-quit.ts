import { readFileSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { Desktop } from '../desktop.ts';
import type { PackageKind } from './package-kind.ts';
import { restartAfterExit } from './restart.ts';
import type { Updater } from './updater.ts';

// An install fails when there is no window left to say so, so the next start does.
const FAILURE_FILE = 'update-failure.txt';

export function takeInstallFailure(home: string): string | undefined {
  const path = join(home, FAILURE_FILE);
  try {
    const failure = readFileSync(path, 'utf8');
    rmSync(path);
    return failure;
  } catch {
    return undefined;
  }
}

/** Installs a ready update once the queue has drained. Returns the function that does so now. */
export function installAtQuit(
  { home, onQuit, quitting }: Desktop,
  updater: Updater,
  kind: PackageKind,
  isWanted: () => boolean,
): () => void {
  let restart = false;

  onQuit(async () => {
    updater.stop();
    // An install that a shutdown cuts short would leave neither version.
    if (!updater.ready || quitting.isSessionEnding || !(restart || isWanted())) return;
    try {
      await updater.ready.install({ restart });
    } catch (error) {
      console.error('The update was not installed:', error);
      if (restart) restartAfterExit(kind);
      await writeFile(join(home, FAILURE_FILE), messageOf(error));
    }
  });

  return () => {
    if (!updater.ready) throw new SluiceError('update-failed', msg('update.noneReady'));
    quitting.request(() => (restart = true));
  };
}
