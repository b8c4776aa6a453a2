import type { DownloadDescription } from '../../../../shared/api/download-edits.ts';
import { hasCode } from '../../../../shared/errors.ts';
import type { TaskDetails } from '../../../../shared/task.ts';
import { call, on } from '../../../bridge/call.ts';
import type { LiveQuery } from '../../../bridge/use-live-query.ts';

export interface Details extends TaskDetails {
  asked: DownloadDescription | null;
}

/** Null without a task, or once it has been removed. */
export function detailsQuery(id: number | undefined): LiveQuery<Details | null> {
  return {
    async load() {
      if (id === undefined) return null;
      try {
        const [details, asked] = await Promise.all([
          call('tasks.details', { id }),
          call('downloads.describe', { id }),
        ]);
        return { ...details, asked };
      } catch (error) {
        if (hasCode(error, 'unknown-task')) return null;
        throw error;
      }
    },
    watch: (refresh) =>
      on('tasks.changed', ({ running, listChanged }) => {
        if (listChanged || running.some((task) => task.id === id)) refresh();
      }),
    gapMs: 200,
  };
}
