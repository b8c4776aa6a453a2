import type { EngineClient } from '../../../shared/api/index.ts';
import { warn } from '../output/streams.ts';

/** Says so if `store` had to put a secret on disk without a key store. */
export function warningOfUnprotected<Value>(
  engine: EngineClient,
  store: () => Promise<Value>,
): Promise<Value> {
  const stopListening = engine.on('access.storedUnprotected', ({ file }) => {
    stopListening();
    warn(`No system key store was found, so secrets are kept in ${file}, which only you can read.`);
  });
  return store().finally(stopListening);
}
