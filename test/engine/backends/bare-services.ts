import { onTestFinished } from 'vitest';
import { Events } from '../../../main/base/async/events.ts';
import { HostCooldowns } from '../../../main/engine/core/host-cooldowns.ts';
import type { Services } from '../../../main/engine/core/services.ts';
import { openStore } from '../../../main/engine/core/store/store.ts';
import { WorkerPool } from '../../../main/engine/core/workers/pool.ts';
import { Logger } from '../../../main/engine/core/logger.ts';

/** What locations need of an engine, for tests that use them without a queue. */
export function bareServices(home: string): Services {
  const parts = new Map<unknown, unknown>();
  const cleanUps: (() => unknown)[] = [];
  const services = {
    log: new Logger(() => undefined),
    home,
    store: openStore(home),
    cooldowns: new HostCooldowns(),
    events: new Events(),
    workers: new WorkerPool(),
    shared: (create) => parts.get(create) ?? parts.set(create, create(services)).get(create),
    onClose: (cleanUp) => void cleanUps.unshift(cleanUp),
  } as Services;
  onTestFinished(async () => {
    for (const cleanUp of cleanUps) await cleanUp();
    await services.workers.close();
    services.store.sql.close();
  });
  return services;
}
