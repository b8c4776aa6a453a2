import type { BrowserWindow } from 'electron';

const AFTER_LOAD_MS = 300;
const LONGEST_WAIT_MS = 3000;

/**
 * Calls back once, at the first paint if there is one. On Wayland a hidden window may never
 * paint, so `ready-to-show` alone could leave it hidden for good.
 */
export function whenReadyToShow(window: BrowserWindow, show: () => void): void {
  const timers = [setTimeout(ready, LONGEST_WAIT_MS)];
  let isWaiting = true;
  function ready(): void {
    timers.forEach(clearTimeout);
    if (isWaiting && !window.isDestroyed()) show();
    isWaiting = false;
  }
  window.once('ready-to-show', ready);
  window.webContents.once('did-stop-loading', () => timers.push(setTimeout(ready, AFTER_LOAD_MS)));
}
