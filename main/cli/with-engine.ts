import { connectEngine, type EngineConnection } from '../control/connect-engine.ts';
import { sluiceHome } from '../control/home.ts';
import { warn } from './output/streams.ts';
import { retryAcrossOwners } from './retry-call.ts';
import { followEngineLog } from './output/command-log.ts';

/** Connects to the data folder's engine for the length of `use`. */
export async function withEngine<Value>(
  use: (engine: EngineConnection) => Promise<Value>,
  runs: 'own' | 'everything' = 'own',
): Promise<Value> {
  const engine = await connectEngine({ home: sluiceHome(), runs });
  try {
    await followEngineLog(engine);
    const { notices } = await retryAcrossOwners(() => engine.call('engine.info', {}));
    for (const notice of notices) warn(notice);
    return await use(engine);
  } finally {
    await engine.close();
  }
}
