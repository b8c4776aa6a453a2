import { join } from 'node:path';
import { app, BrowserWindow, nativeTheme } from 'electron';
import { PAGE_URL } from './page.ts';
import { backgroundColor } from './theme.ts';

/** The one window. Closing destroys it, so that Sluice in the tray holds no renderer. */
export class MainWindow {
  #window: BrowserWindow | undefined;
  #pageListens = false;
  #forPage: (() => void)[] = [];

  constructor() {
    nativeTheme.on('updated', () => this.current?.setBackgroundColor(backgroundColor()));
  }

  get current(): BrowserWindow | undefined {
    const window = this.#window;
    // The page goes a moment before its window does.
    return window && !window.isDestroyed() && !window.webContents.isDestroyed()
      ? window
      : undefined;
  }

  show(): void {
    const window = this.current;
    if (!window) {
      this.#open();
      return;
    }
    if (window.isMinimized()) window.restore();
    if (window.webContents.isCrashed()) window.reload();
    window.show();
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

  #open(): void {
    this.#pageListens = false;
    this.#window = openWindow();
    const { webContents } = this.#window;
    webContents.on('did-navigate', () => (this.#pageListens = false));
    webContents.on('render-process-gone', () => (this.#pageListens = false));
  }
}

function openWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: app.name,
    icon: join(app.getAppPath(), 'icons/app.png'),
    width: 1120,
    height: 720,
    minWidth: 800,
    minHeight: 560,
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
  window.once('ready-to-show', () => window.show());
  window.loadURL(PAGE_URL).catch((error: unknown) => {
    console.error('The window did not load:', error);
  });
  return window;
}
