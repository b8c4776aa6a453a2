import { ChevronLeft, ChevronRight, History, Undo2 } from 'lucide-react';
import { useMemo, useState } from 'react';
import {
  canUndo,
  hasChanges,
  otherSide,
  type SyncChange,
  type SyncRun,
  type SyncSetup,
} from '../../../shared/sync.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery } from '../../bridge/use-live-query.ts';
import { Button } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { RowButton } from '../../components/row-button.tsx';
import { openDialog } from '../../state/dialogs.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { ActionCell, FileCell, totalsText, TwoLines } from './cells.tsx';
import { PagedGrid, sliceOf, type LoadRows } from './paged-grid.tsx';
import { UndoDialog, type UndoTarget } from './undo-dialog.tsx';
import { whenSyncChanges } from './use-pairs.ts';

function UndoButton({ target, tabIndex = 0 }: { target: UndoTarget; tabIndex?: number }) {
  return (
    canUndo(target.run) && (
      <Button
        icon={Undo2}
        excludeFromTabOrder={tabIndex < 0}
        onPress={() => openDialog((close) => <UndoDialog {...target} onClose={close} />)}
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
  const targetOf = (run: SyncRun): UndoTarget => ({
    run,
    isSwapped: run.left !== left,
    laterRuns: runs.filter((each) => each.id > run.id && hasChanges(each)).length,
  });
  const open = runs.find(({ id }) => id === openId);
  if (open) return <RunChanges target={targetOf(open)} onBack={() => setOpenId(undefined)} />;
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
      headings={[t('sync.runs.run'), t('sync.runs.result'), t('sync.columns.buttons')]}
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
          <UndoButton target={targetOf(run)} tabIndex={tabIndex} />
          <RowButton
            icon={ChevronRight}
            label={t('sync.runs.show')}
            tabIndex={tabIndex}
            onClick={() => setOpenId(run.id)}
          />
        </>,
      ]}
      onOpen={({ id }) => setOpenId(id)}
    />
  );
}

function RunChanges({ target, onBack }: { target: UndoTarget; onBack: () => void }) {
  const { run, isSwapped } = target;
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
        <UndoButton target={target} />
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
