import { join } from 'node:path';
import { app, Menu, Tray } from 'electron';
import type { EngineClient } from '../../shared/api/index.ts';
import { reportFailure } from './report-failure.ts';
import { trayMenu, trayStatus, type TrayActions, type TrayState } from './tray-menu.ts';

// Some desktops redraw an open menu whenever it is replaced.
const REFRESH_MS = 1000;

export async function showTray(engine: EngineClient, showWindow: () => void): Promise<void> {
  const state: TrayState = {
    summary: await engine.call('queue.summary', {}),
    settings: await engine.call('settings.get', {}),
  };
  const actions = trayActions(engine, showWindow);
  const tray = new Tray(join(app.getAppPath(), 'icons/tray.png'));
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', showWindow);

  let pendingRefresh: NodeJS.Timeout | undefined;
  function refresh(): void {
    pendingRefresh = undefined;
    tray.setToolTip(`${app.name}: ${trayStatus(state)}`);
    tray.setContextMenu(Menu.buildFromTemplate(trayMenu(state, actions)));
  }
  function update(changes: Partial<TrayState>): void {
    Object.assign(state, changes);
    pendingRefresh ??= setTimeout(refresh, REFRESH_MS);
  }

  engine.on('tasks.changed', ({ summary }) => update({ summary }));
  engine.on('settings.changed', (settings) => update({ settings }));
  refresh();
}

function trayActions(engine: EngineClient, show: () => void): TrayActions {
  const attempt = (title: string, work: Promise<unknown>) => {
    work.catch((error: unknown) => reportFailure(title, error));
  };
  const resumeAll = async () => {
    await engine.call('tasks.control', { action: 'resume', selection: {} });
    await engine.call('settings.update', { queuePaused: false });
  };
  return {
    pauseAll: () =>
      attempt('Could not pause', engine.call('tasks.control', { action: 'pause', selection: {} })),
    resumeAll: () => attempt('Could not resume', resumeAll()),
    limitSpeed: (speedLimit) =>
      attempt('Could not set the speed limit', engine.call('settings.update', { speedLimit })),
    show,
    quit: () => app.quit(),
  };
}
