import { useCallback, useEffect, useState } from 'react';
import { otherSide, type PlanRow, type SyncRun } from '../../../shared/sync.ts';
import type { Task } from '../../../shared/task.ts';
import { call, on } from '../../bridge/call.ts';
import { lastValue, useLatestAnswer } from '../../bridge/use-latest-answer.ts';
import { Banner } from '../../components/banner.tsx';
import { FormDialog } from '../../components/form-dialog.tsx';
import type { DialogProps } from '../../state/dialogs.ts';
import { reportFailure, showToast } from '../../state/toasts.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { ActionCell, FileCell, totalsText } from './cells.tsx';
import { PagedGrid, type LoadRows } from './paged-grid.tsx';

/** Reports the outcome, since the files that were left alone are in no list. */
async function undo(runId: number): Promise<void> {
  const { ids } = await call('sync.undo', { runId });
  const stop = on('tasks.ended', report);
  function report(tasks: Task[]) {
    const task = tasks.find(({ id }) => ids.includes(id));
    if (!task) return;
    stop();
    const message = task.error?.message ?? task.notice;
    if (message) showToast(message, task.error ? 'danger' : 'info');
  }
  // The user has just confirmed what it does now, so it must not wait and do something else later.
  await call('tasks.start', { ids });
  const selection = { ids, states: ['done' as const, 'failed' as const] };
  report((await call('tasks.list', { selection, offset: 0, limit: 1 })).tasks);
}

export interface UndoTarget {
  run: SyncRun;
  /** A command made the run with the folders the other way round. */
  isSwapped: boolean;
  laterRuns: number;
}

export function UndoDialog({ run, isSwapped, laterRuns, onClose }: UndoTarget & DialogProps) {
  const runId = run.id;
  const [previewId] = useState(() => `window ${Math.random()}`);
  const ask = useCallback(() => call('sync.previewUndo', { runId, previewId }), [runId, previewId]);
  const answer = useLatestAnswer(ask, 0);
  const preview = lastValue(answer);
  const load: LoadRows<PlanRow> = useCallback(
    (page) => call('sync.previewRows', { previewId, ...page }),
    [previewId],
  );
  useEffect(() => () => reportFailure(call('sync.closePreview', { previewId })), [previewId]);

  return (
    <FormDialog
      isDestructive
      title={t('sync.undo.title', { time: format.moment(run.startedAt) })}
      submitLabel={preview?.rows ? t('sync.undo.confirm') : undefined}
      onSubmit={() => undo(runId).then(onClose)}
      onClose={onClose}
    >
      {answer?.status === 'failed' ? (
        <Banner tone="danger">{answer.message}</Banner>
      ) : (
        <p className="numeric" role="status">
          {preview
            ? totalsText(preview.totals, 'undoing') || t('sync.undo.nothing')
            : t('sync.undo.checking')}
        </p>
      )}
      {preview && preview.onlyCopies > 0 && (
        <Banner tone="warning">{t('sync.undo.onlyCopies', { count: preview.onlyCopies })}</Banner>
      )}
      {preview && preview.rows > 0 && (
        <div className="sync-undo-rows">
          <PagedGrid
            label={t('sync.undo.list')}
            layout="changes"
            headings={[t('sync.columns.action'), t('sync.columns.file')]}
            total={preview.rows}
            load={load}
            cells={({ action, side, path, from, error }) => [
              <ActionCell
                key="action"
                action={action === 'copy' ? 'restore' : action}
                side={isSwapped ? otherSide(side) : side}
                verb={t(`sync.action.${action === 'copy' ? 'restore' : action}`)}
              />,
              <FileCell
                key="file"
                path={path}
                detail={error?.message ?? (from && t('sync.runs.from', { path: from }))}
              />,
            ]}
          />
        </div>
      )}
      {preview && (
        <p className="muted">
          {[
            laterRuns > 0 && t('sync.undo.laterRuns', { count: laterRuns }),
            preview.edited > 0 && t('sync.undo.edited', { count: preview.edited }),
            preview.rows > 0 && t('sync.undo.note'),
          ]
            .filter(Boolean)
            .join(' ')}
        </p>
      )}
    </FormDialog>
  );
}
