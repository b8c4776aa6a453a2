import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { openEngine, type Engine } from '../../main/engine/engine.ts';
import type { Settings } from '../../shared/settings.ts';
import type { Stage } from './scenario.ts';

/** An engine in this process, for what cannot be seen from outside one. */
export async function benchEngine(stage: Stage, settings: Partial<Settings>): Promise<Engine> {
  const root = await mkdtemp(join(stage.dir, 'engine-'));
  const engine = await openEngine({ home: join(root, 'home'), runs: 'everything' });
  stage.onEnd(() => engine.close());
  await engine.call('settings.update', { downloadDir: join(root, 'out'), ...settings });
  return engine;
}

export async function until(holds: () => boolean | Promise<boolean>): Promise<void> {
  while (!(await holds())) await delay(1);
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}
