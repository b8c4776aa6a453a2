import { diskOperations } from './backends/local/worker-operations.ts';
import { syncOperations } from './tasks/sync/scan/worker-operations.ts';

/** What workers can be asked to do. Inputs and results must survive a structured clone. */
export const operations = {
  ...diskOperations,
  ...syncOperations,
};

type Operations = typeof operations;

declare module './core/workers/pool.ts' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- declaration merging
  interface RegisteredOperations extends Operations {}
}
