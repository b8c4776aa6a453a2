import type { WindowEventName, WindowEvents } from '../../shared/ipc.ts';
import type { EngineConnection } from '../control/connect-engine.ts';
import type { MainWindow } from './main-window.ts';
import type { MenuEntry } from './menu-entries.ts';
import type { Note } from './notifications/notify.ts';
import type { OpenRequest } from './open-requests.ts';
import type { Quitting } from './quit/quitting.ts';

export type SendEvent = <Name extends WindowEventName>(
  name: Name,
  event: WindowEvents[Name],
) => void;

/** What every feature of the desktop may use. */
export interface Desktop {
  home: string;
  engine: EngineConnection;
  window: MainWindow;
  quitting: Quitting;
  /** Dropped while there is no window, so a page that loads must also be able to ask. */
  send: SendEvent;
  /** Brings the window forward, and sends the event once its page is on screen and listens. */
  present: SendEvent;
  /** Hears each link and file that the system opens with Sluice, those of the first start too. */
  onOpen: (listener: (request: OpenRequest) => void) => void;
  /** Replaces a feature's entries in the Help menu and, where they ask for it, in the tray's. */
  setMenuEntries: (feature: string, entries: MenuEntry[]) => void;
  /** A system notification. Names and servers' words in it stay plain text. */
  notify: (note: Note) => void;
  /** Adds a line to the log, without its secrets. `console.warn` and `console.error` do so too. */
  log: (message: string) => void;
  /** Runs after the engine has drained and before the process ends. */
  onQuit: (cleanUp: () => void | Promise<void>) => void;
}
