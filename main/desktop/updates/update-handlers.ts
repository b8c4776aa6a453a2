import { app } from 'electron';
import type { Handlers } from '../../../shared/api/method.ts';
import type { updateMethods, UpdateState, UpdateStatus } from '../../../shared/desktop/updates.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { ignore } from '../../engine/concurrency/waiting.ts';
import type { Desktop } from '../desktop.ts';
import { readBuildInfo, type Feed } from './build-info.ts';
import { installAtQuit, takeInstallFailure } from './install-at-quit.ts';
import { packageKind, type PackageKind } from './package-kind.ts';
import { updateMenu } from './update-menu.ts';
import { updateSource } from './update-source.ts';
import { Updater } from './updater.ts';

export function updateHandlers(desktop: Desktop): Handlers<typeof updateMethods> {
  const { feed, testBuild } = readBuildInfo(app.getAppPath());
  const kind = packageKind();
  const status: UpdateStatus = {
    version: app.getVersion(),
    testBuild,
    state: { type: 'unchecked' },
    installFailure: takeInstallFailure(desktop.home),
  };
  const actions = {
    show: () => desktop.present('updates.show', {}),
    check: ignore,
    install: (): void => {
      throw new SluiceError('update-failed', 'Updates are off in this copy of Sluice.');
    },
  };

  function publish(state: UpdateState): void {
    status.state = state;
    desktop.send('updates.changed', status);
    desktop.setMenuEntries('updates', updateMenu(state, actions));
  }

  async function start(feed: Feed, kind: PackageKind): Promise<void> {
    let settings = await desktop.engine.call('settings.get', {});
    const updater = new Updater(updateSource(feed, kind, testBuild), settings, publish);
    desktop.engine.on('settings.changed', (changed) => updater.configure((settings = changed)));
    actions.check = () => updater.check();
    actions.install = installAtQuit(desktop, updater, kind, () => settings.installUpdatesAtQuit);
    publish(updater.state);
  }

  if (feed && kind) {
    start(feed, kind).catch((error: unknown) => console.error('Updates did not start:', error));
  } else {
    publish({ type: 'off', reason: feed ? 'not-installed' : 'no-feed' });
  }
  return {
    'updates.status': () => status,
    'updates.check': () => actions.check(),
    'updates.install': () => actions.install(),
  };
}
