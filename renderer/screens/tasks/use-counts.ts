import { useMemo } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import type { StateCounts } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery, whenListChanges } from '../../bridge/use-live-query.ts';

/** Asked of the engine, because most of a selection may be off screen. */
export function useCounts(selection: Selection | undefined): Partial<StateCounts> | undefined {
  return useLiveQuery(
    useMemo(
      () => ({
        load: async () => selection && (await call('tasks.count', { selection })),
        watch: whenListChanges,
        gapMs: 300,
      }),
      [selection],
    ),
  );
}
