import type { Events } from '../../base/async/events.ts';
import type { HostCooldowns } from './host-cooldowns.ts';
import type { Store } from './store/store.ts';
import type { WorkerPool } from './workers/pool.ts';
import type { Logger } from './logger.ts';

/** What every feature of the engine may use. */
export interface Services {
  home: string;
  store: Store;
  events: Events;
  log: Logger;
  workers: WorkerPool;
  cooldowns: HostCooldowns;
  /** Only the app knows the system's proxy. It answers as a PAC script does: `PROXY host:port`. */
  resolveSystemProxy: ((url: string) => Promise<string>) | undefined;
  /** The engine's one instance of a part that is made on first use. `create` is its key. */
  shared<Part>(create: (services: Services) => Part): Part;
  /** Runs after the tasks have stopped and before the database closes, newest first. */
  onClose(cleanUp: () => void | Promise<void>): void;
}
