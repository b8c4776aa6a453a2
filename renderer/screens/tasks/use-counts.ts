import { useMemo } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import type { StateCounts } from '../../../shared/task.ts';
import { useLiveQuery, whenListChanges } from '../../bridge/use-live-query.ts';
import { countByState } from './actions.ts';

/** Asked of the engine, because most of a selection may be off screen. */
export function useCounts(selection: Selection | undefined): Partial<StateCounts> | undefined {
  return useLiveQuery(
    useMemo(
      () => ({
        load: async () => selection && (await countByState(selection)),
        watch: whenListChanges,
        gapMs: 300,
      }),
      [selection],
    ),
  );
}
