import type { RunState } from '../run-sync.ts';
import type { RunSpec } from '../spec.ts';
import type { Runs } from '../store/runs.ts';

/** A confirmation or a reset covers one run. Retrying its task later starts another. */
export function withoutUsedConsent(
  spec: RunSpec,
  runs: Runs,
  { pair, journal: { run } }: RunState,
): RunSpec {
  const { options, requestedAt = Infinity } = spec;
  if (!options.allowMassDelete && !options.reset) return spec;
  const earlier = runs
    .list(pair.id)
    .filter(({ id, taskId }) => taskId === run.taskId && id !== run.id);
  // A task is reused for later requests, so runs from before this one was made do not count.
  if (!earlier.some(({ endedAt = 0 }) => endedAt > requestedAt)) return spec;
  return { ...spec, options: { ...options, allowMassDelete: false, reset: false } };
}
