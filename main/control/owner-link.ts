import { openEngine, type EngineOptions } from '../engine/engine.ts';
import type { AnyListener } from '../base/async/events.ts';
import { serveEngine } from './control-server.ts';
import type { Link } from './link.ts';
import type { OwnerLock } from './owner-lock.ts';

/** Runs the engine in this process and serves it to the others. Closing frees the lock. */
export async function becomeOwner(
  options: EngineOptions,
  lock: OwnerLock,
  onEvent: AnyListener,
): Promise<Link> {
  const engine = await openEngine(options);
  engine.onAny(onEvent);
  const server = await serveEngine(engine, options.home).catch(async (error: unknown) => {
    await engine.close();
    throw error;
  });
  return {
    call: (name, params) => engine.call(name, params),
    async close() {
      try {
        await server.stopAnswering().finally(() => engine.close());
      } finally {
        lock.release();
        await server.dismissClients();
      }
    },
  };
}
