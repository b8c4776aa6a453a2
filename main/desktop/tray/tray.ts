import { join } from 'node:path';
import { app, Menu, Tray } from 'electron';
import type { EngineClient } from '../../../shared/api/index.ts';
import type { MenuSources } from '../menus/menu-sources.ts';
import { usesXEmbedTray } from './find-tray.ts';
import { MenuThrottle } from './menu-throttle.ts';
import { trayLook, trayMenu, trayStatus, type TrayLook, type TrayState } from './tray-menu.ts';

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
  let isSteady = false;
  const pace = new MenuThrottle();

  const tray = new Tray(iconOf(look));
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
      hasNewTrouble: trouble === 'stall' || (trouble === 'failure' && summary.counts.failed > 0),
    };
    if (look !== trayLook(state)) changeLook(trayLook(state));
    tray.setToolTip(`${app.name}: ${trayStatus({ ...state, isSteady: false })}`);
    const template = trayMenu(state, actions);
    const verdict = pace.decide(template, isSteady, refreshedAt);
    if (verdict === 'later') refreshSoon();
    if (verdict !== 'replace') return;
    const menu = Menu.buildFromTemplate(template);
    pace.watch(menu);
    tray.setContextMenu(menu);
  }
  function changeLook(next: TrayLook): void {
    tray.setImage(iconOf((look = next)));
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
  void findKindOfTray();
}
