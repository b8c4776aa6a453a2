import { ChevronLeft, ChevronRight, History, Undo2 } from 'lucide-react';
import { useMemo, useState } from 'react';
import {
  canUndo,
  otherSide,
  type SyncChange,
  type SyncRun,
  type SyncSetup,
} from '../../../shared/sync.ts';
import type { Task } from '../../../shared/task.ts';
import { call, on } from '../../bridge/call.ts';
import { useLiveQuery } from '../../bridge/use-live-query.ts';
import { Button } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { RowButton } from '../../components/row-button.tsx';
import { reportFailure, showToast } from '../../state/toasts.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { ActionCell, FileCell, totalsText, TwoLines } from './cells.tsx';
import { PagedGrid, sliceOf, type LoadRows } from './paged-grid.tsx';
import { whenSyncChanges } from './use-pairs.ts';

/** Says how it went, since the files that were left alone are in no list. */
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
  const selection = { ids, states: ['done' as const, 'failed' as const] };
  report((await call('tasks.list', { selection, offset: 0, limit: 1 })).tasks);
}

function UndoButton({ run, tabIndex = 0 }: { run: SyncRun; tabIndex?: number }) {
  return (
    canUndo(run) && (
      <Button
        icon={Undo2}
        excludeFromTabOrder={tabIndex < 0}
        onPress={() => reportFailure(undo(run.id))}
      >
        {t('sync.runs.undo')}
      </Button>
    )
  );
}

function kindText({ kind, state, undone }: SyncRun): string {
  const note = undone ? 'undone' : state;
  return t(`sync.mode.${kind}`) + (note === 'done' ? '' : `, ${t(`sync.runs.state.${note}`)}`);
}

export function RunsTab({ setup: { left, right } }: { setup: SyncSetup }) {
  const runs = useLiveQuery(
    useMemo(
      () => ({
        load: () => call('sync.runs', { folders: { left, right } }),
        watch: whenSyncChanges,
        gapMs: 200,
      }),
      [left, right],
    ),
  );
  const load = useMemo(() => sliceOf(runs ?? []), [runs]);
  const [openId, setOpenId] = useState<number>();
  if (!runs) return null;
  const open = runs.find(({ id }) => id === openId);
  if (open)
    return (
      <RunChanges run={open} isSwapped={open.left !== left} onBack={() => setOpenId(undefined)} />
    );
  if (runs.length === 0) {
    return (
      <EmptyState icon={History} title={t('sync.runs.empty')}>
        <p className="sync-hint">{t('sync.runs.emptyHint')}</p>
      </EmptyState>
    );
  }
  return (
    <PagedGrid
      label={t('sync.tabs.runs')}
      layout="runs"
      headings={[t('sync.runs.run'), t('sync.runs.result'), t('sync.columns.choices')]}
      total={runs.length}
      load={load}
      cells={(run, tabIndex) => [
        <TwoLines key="run" detail={kindText(run)}>
          <span className="truncate numeric">{format.moment(run.startedAt)}</span>
        </TwoLines>,
        <TwoLines key="result" detail={run.error?.message}>
          <span className={run.error ? 'truncate numeric' : 'numeric'}>
            {totalsText(run.totals, 'counted') || t('sync.runs.nothing')}
          </span>
        </TwoLines>,
        <>
          <UndoButton run={run} tabIndex={tabIndex} />
          <RowButton
            icon={ChevronRight}
            label={t('sync.runs.show')}
            tabIndex={tabIndex}
            onClick={() => setOpenId(run.id)}
          />
        </>,
      ]}
      onKey={({ id }, key) => key === 'Enter' && (setOpenId(id), true)}
    />
  );
}

/** `isSwapped` is for a run that a command made with the folders the other way round. */
function RunChanges({
  run,
  isSwapped,
  onBack,
}: {
  run: SyncRun;
  isSwapped: boolean;
  onBack: () => void;
}) {
  const runId = run.id;
  const changes = useLiveQuery(
    useMemo(() => {
      const rows: LoadRows<SyncChange> = async (page) =>
        (await call('sync.runChanges', { runId, ...page })).changes;
      const count = () => call('sync.runChanges', { runId, offset: 0, limit: 0 });
      return {
        load: async () => ({ ...(await count()), rows }),
        watch: whenSyncChanges,
        gapMs: 500,
      };
    }, [runId]),
  );
  return (
    <>
      <div className="sync-toolbar">
        <Button variant="quiet" icon={ChevronLeft} autoFocus onPress={onBack}>
          {t('sync.runs.back')}
        </Button>
        <span className="truncate muted numeric">{`${format.moment(run.startedAt)} · ${kindText(run)}`}</span>
        <UndoButton run={run} />
      </div>
      {run.error && changes?.total === 0 && (
        <p className="sync-footer selectable">{run.error.message}</p>
      )}
      {changes && changes.total > 0 && (
        <PagedGrid
          label={t('sync.runs.show')}
          layout="changes"
          headings={[t('sync.columns.outcome'), t('sync.columns.file')]}
          total={changes.total}
          load={changes.rows}
          cells={({ action: tried, side, path, from, reason, error }) => {
            const action = error ? 'problem' : tried;
            return [
              <ActionCell
                key="action"
                action={action}
                side={isSwapped ? otherSide(side) : side}
                verb={t(`sync.done.${action}`)}
                detail={reason && t(`sync.reason.${reason}`)}
              />,
              <FileCell
                key="file"
                path={path}
                detail={error?.message ?? (from && t('sync.runs.from', { path: from }))}
              />,
            ];
          }}
        />
      )}
    </>
  );
}
