import type { WindowEventName, WindowEvents } from '../../shared/ipc.ts';
import type { EngineConnection } from '../control/connect-engine.ts';
import type { MainWindow } from './main-window.ts';

/** What every feature of the desktop may use. */
export interface Desktop {
  home: string;
  engine: EngineConnection;
  window: MainWindow;
  /** Dropped while there is no window, so a page that loads must also be able to ask. */
  send<Name extends WindowEventName>(name: Name, event: WindowEvents[Name]): void;
  /** Runs after the engine has drained and before the process ends. */
  onQuit(cleanUp: () => void | Promise<void>): void;
}
