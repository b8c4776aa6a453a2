import { app } from 'electron';
import type { Handlers } from '../../../shared/api/method.ts';
import type { updateMethods, UpdateState, UpdateStatus } from '../../../shared/desktop/updates.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { ignore } from '../../base/async/abort.ts';
import type { Desktop } from '../desktop.ts';
import { readBuildInfo } from './build-info.ts';
import { installAtQuit, takeInstallFailure } from './install-at-quit.ts';
import { menuText } from './menu-text.ts';
import { packageKind } from './package-kind.ts';
import { updateMenu } from './update-menu.ts';
import { updateSource, type Installation } from './update-source.ts';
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
      throw new SluiceError('update-failed', msg('update.off'));
    },
  };

  function setState(state: UpdateState): void {
    status.state = state;
    desktop.send('updates.changed', status);
    desktop.setMenuEntries('updates', updateMenu(state, actions));
    if (state.type === 'failed') desktop.log(state.message);
    if (state.type === 'ready' && !desktop.window.current?.isVisible()) {
      desktop.notify({ ...menuText.ready(state.release.version), onClick: actions.show });
    }
  }

  async function start(installation: Installation): Promise<void> {
    let settings = await desktop.engine.call('settings.get', {});
    const source = updateSource(installation, () => settings);
    const updater = new Updater(source, settings, setState);
    desktop.engine.on('settings.changed', (changed) => updater.configure((settings = changed)));
    actions.check = () => updater.check();
    const isWanted = () => settings.installUpdatesAtQuit;
    actions.install = installAtQuit(desktop, updater, installation.kind, isWanted);
    setState(updater.state);
  }

  if (feed && kind) {
    start({ feed, kind, testBuild }).catch((error: unknown) =>
      console.error('Updates did not start:', error),
    );
  } else {
    setState({ type: 'off', reason: feed ? 'not-installed' : 'no-feed' });
  }
  return {
    'updates.status': () => status,
    'updates.check': () => actions.check(),
    'updates.install': () => actions.install(),
  };
}
