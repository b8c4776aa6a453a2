import { join } from 'node:path';
import { app, Menu, Tray } from 'electron';
import type { EngineClient } from '../../../shared/api/index.ts';
import type { MenuSources } from '../menus/menu-sources.ts';
import { trayLook, trayMenu, trayStatus, type TrayLook, type TrayState } from './tray-menu.ts';

// Some desktops redraw an open menu whenever it is replaced.
const REFRESH_MS = 1000;

function iconOf(look: TrayLook): string {
  // macOS tints a template to suit its menu bar.
  const variant = process.platform === 'darwin' ? 'Template' : '';
  return join(app.getAppPath(), `icons/tray-${look}${variant}.png`);
}

export function showTray(engine: EngineClient, sources: MenuSources): void {
  const { activity, whenDone, entries, actions } = sources;
  let look: TrayLook = 'idle';
  let pairs: TrayState['pairs'] = [];
  let trouble: 'failure' | 'stall' | undefined;
  let pendingRefresh: NodeJS.Timeout | undefined;
  let refreshedAt = -Infinity;

  const tray = new Tray(iconOf(look));
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', actions.show);

  function refresh(): void {
    pendingRefresh = undefined;
    refreshedAt = performance.now();
    const { summary, settings, running } = activity;
    const state: TrayState = {
      ...{ summary, settings, running, pairs },
      whenDone: whenDone.state,
      entries: entries.all,
      hasNewTrouble: trouble === 'stall' || (trouble === 'failure' && summary.counts.failed > 0),
    };
    if (look !== trayLook(state)) tray.setImage(iconOf((look = trayLook(state))));
    tray.setToolTip(`${app.name}: ${trayStatus(state)}`);
    tray.setContextMenu(Menu.buildFromTemplate(trayMenu(state, actions)));
  }
  function refreshSoon(): void {
    pendingRefresh ??= setTimeout(
      refresh,
      Math.max(0, refreshedAt + REFRESH_MS - performance.now()),
    );
  }
  function noteTrouble(kind: typeof trouble): void {
    if (trouble !== kind) refreshSoon();
    trouble = kind;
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
  engine.on('engine.stalled', () => noteTrouble('stall'));
  engine.on('tasks.ended', (tasks) => {
    if (tasks.some(({ state }) => state === 'failed')) noteTrouble('failure');
  });
  app.on('browser-window-focus', () => noteTrouble(undefined));
  loadPairs();
}
