import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { app, BrowserWindow, nativeTheme, screen } from 'electron';
import { deferred } from '../base/async/abort.ts';
import { PAGE_URL } from './page.ts';
import type { Quitting } from './quit/quitting.ts';
import { backgroundColor } from './theme.ts';
import { MIN_SIZE, placeWindow } from './window/placement.ts';
import { whenReadyToShow } from './window/ready-to-show.ts';
import { rememberWindowState, savedWindowState } from './window/window-state.ts';

/** The one window. Closing destroys it, so that Sluice in the tray holds no renderer. */
export class MainWindow {
  readonly #openListeners: ((window: BrowserWindow) => void)[] = [];
  #window: BrowserWindow | undefined;
  /** Set while a preloaded window waits for `show`. */
  #allowShowing: (() => void) | undefined;
  #pageListens = false;
  readonly #quitting: Quitting;
  #forPage: (() => void)[] = [];

  constructor(quitting: Quitting) {
    this.#quitting = quitting;
    nativeTheme.on('updated', () => this.current?.setBackgroundColor(backgroundColor()));
  }

  get current(): BrowserWindow | undefined {
    const window = this.#window;
    // The page goes a moment before its window does.
    return window && !window.isDestroyed() && !window.webContents.isDestroyed()
      ? window
      : undefined;
  }

  /** Starts loading the page in a hidden window, which `show` then reveals. */
  async preload(): Promise<void> {
    const allowed = deferred();
    this.#allowShowing = allowed.resolve;
    this.#open({ showAfter: allowed.promise });
    // The page's process starts only once the event loop turns.
    await setImmediate();
  }

  /** Does nothing once the app quits, which may take a while with the engine already closed. */
  show(): void {
    if (this.#quitting.hasStarted) return;
    const window = this.current;
    if (!window) {
      this.#open();
      return;
    }
    if (this.#allowShowing) {
      this.#allowShowing();
      return;
    }
    if (window.isMinimized()) window.restore();
    if (window.webContents.isCrashed()) window.reload();
    window.show();
  }

  openMinimised(): void {
    if (!this.current) this.#open({ isMinimised: true });
  }

  /** Calls back for the window that is open now, too. */
  onOpen(listener: (window: BrowserWindow) => void): void {
    this.#openListeners.push(listener);
    if (this.current) listener(this.current);
  }

  whenPageListens(act: () => void): void {
    if (this.current && this.#pageListens) act();
    else this.#forPage.push(act);
  }

  /** The page has drawn itself, and its parts listen for events. */
  pageListens(): void {
    this.#pageListens = true;
    for (const act of this.#forPage.splice(0)) act();
  }

  #open({ isMinimised = false, showAfter = Promise.resolve() } = {}): void {
    this.#pageListens = false;
    this.#window = openWindow(isMinimised, showAfter);
    this.#window.once('show', () => (this.#allowShowing = undefined));
    for (const listener of this.#openListeners) listener(this.#window);
    const { webContents } = this.#window;
    webContents.on('did-navigate', () => (this.#pageListens = false));
    webContents.on('render-process-gone', () => (this.#pageListens = false));
  }
}

function openWindow(isMinimised: boolean, showAfter: Promise<void>): BrowserWindow {
  const saved = savedWindowState();
  const displays = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()];
  const window = new BrowserWindow({
    title: app.name,
    icon: join(app.getAppPath(), 'icons/window.png'),
    ...placeWindow(
      saved?.bounds,
      displays.map(({ workArea }) => workArea),
    ),
    minWidth: MIN_SIZE.width,
    minHeight: MIN_SIZE.height,
    show: false,
    backgroundColor: backgroundColor(),
    autoHideMenuBar: true,
    webPreferences: {
      preload: join(app.getAppPath(), 'dist/preload/bridge.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  function reveal(): void {
    if (window.isDestroyed()) return;
    if (saved?.isMaximised) window.maximize();
    if (isMinimised) {
      window.showInactive();
      window.minimize();
    } else {
      window.show();
    }
    rememberWindowState(window);
  }
  whenReadyToShow(window, () => void showAfter.then(reveal));
  window.loadURL(PAGE_URL).catch((error: unknown) => {
    console.error('The window did not load:', error);
  });
  return window;
}
