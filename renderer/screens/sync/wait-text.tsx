import { useMemo } from 'react';
import { call } from '../../bridge/call.ts';
import { useLiveQuery, whenListChanges } from '../../bridge/use-live-query.ts';
import { useNow } from '../../state/clock.ts';
import { t } from '../../text/translate.ts';
import { statusText } from '../tasks/status-text.ts';

/** Why a run waits, in the words of its row in the task list. */
export function WaitText({ taskId }: { taskId: number }) {
  const now = useNow();
  const found = useLiveQuery(
    useMemo(
      () => ({
        load: () => call('tasks.list', { selection: { ids: [taskId] }, offset: 0, limit: 1 }),
        watch: whenListChanges,
        gapMs: 250,
      }),
      [taskId],
    ),
  );
  const task = found?.tasks[0];
  return task?.state === 'waiting' ? statusText(task, now) : t('sync.status.waiting');
}
