import { join } from 'node:path';
import { app, Menu, Tray } from 'electron';
import type { EngineClient } from '../../../shared/api/index.ts';
import type { MenuSources } from '../menus/menu-sources.ts';
import { usesXEmbedTray } from './find-tray.ts';
import { MenuThrottle } from './menu-throttle.ts';
import { trayIcon, trayMenu, trayStatus, type TrayIcon, type TrayState } from './tray-menu.ts';

const REFRESH_MS = 1000;

function iconPath(icon: TrayIcon): string {
  // macOS tints a template to suit its menu bar.
  const variant = process.platform === 'darwin' ? 'Template' : '';
  return join(app.getAppPath(), `icons/tray-${icon}${variant}.png`);
}

export function showTray(engine: EngineClient, sources: MenuSources): void {
  const { activity, whenDone, entries, actions } = sources;
  let icon: TrayIcon = 'idle';
  let pairs: TrayState['pairs'] = [];
  let unseenError: 'failure' | 'stall' | undefined;
  let pendingRefresh: NodeJS.Timeout | undefined;
  let refreshedAt = -Infinity;
  let isSteady = false;
  const throttle = new MenuThrottle();

  const tray = new Tray(iconPath(icon));
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', actions.show);

  function refresh(): void {
    pendingRefresh = undefined;
    refreshedAt = performance.now();
    const { summary, settings, running } = activity;
    const state: TrayState = {
      ...{ summary, settings, running, pairs, isSteady },
      whenDone: whenDone.state,
      entries: entries.all,
      hasUnseenError:
        unseenError === 'stall' || (unseenError === 'failure' && summary.counts.failed > 0),
    };
    if (icon !== trayIcon(state)) changeIcon(trayIcon(state));
    tray.setToolTip(`${app.name}: ${trayStatus({ ...state, isSteady: false })}`);
    const template = trayMenu(state, actions);
    const decision = throttle.decide(template, isSteady, refreshedAt);
    if (decision === 'later') refreshSoon();
    if (decision !== 'replace') return;
    const menu = Menu.buildFromTemplate(template);
    throttle.watch(menu);
    tray.setContextMenu(menu);
  }
  function changeIcon(next: TrayIcon): void {
    tray.setImage(iconPath((icon = next)));
    // At login the panel may come after Sluice.
    void findKindOfTray();
  }
  async function findKindOfTray(): Promise<void> {
    isSteady = await usesXEmbedTray();
  }
  function refreshSoon(): void {
    pendingRefresh ??= setTimeout(
      refresh,
      Math.max(0, refreshedAt + REFRESH_MS - performance.now()),
    );
  }
  function setUnseenError(kind: typeof unseenError): void {
    if (unseenError !== kind) refreshSoon();
    unseenError = kind;
  }
  function loadPairs(): void {
    engine.call('sync.pairs', {}).then(
      (found) => {
        pairs = found;
        refreshSoon();
      },
      (error: unknown) => console.warn('The tray could not list the synced folders:', error),
    );
  }

  activity.follow(refreshSoon);
  whenDone.onChange(refreshSoon);
  entries.onChange(refreshSoon);
  engine.on('sync.changed', loadPairs);
  engine.on('engine.stalled', () => setUnseenError('stall'));
  engine.on('tasks.ended', (tasks) => {
    if (tasks.some(({ state }) => state === 'failed')) setUnseenError('failure');
  });
  app.on('browser-window-focus', () => setUnseenError(undefined));
  loadPairs();
  void findKindOfTray();
}
