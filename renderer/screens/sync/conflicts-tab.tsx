import { CircleCheck } from 'lucide-react';
import { useMemo } from 'react';
import type { SyncSetup } from '../../../shared/sync.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery } from '../../bridge/use-live-query.ts';
import { Button } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { factsText, FileCell } from './cells.tsx';
import { PagedGrid, sliceOf } from './paged-grid.tsx';
import { whenSyncChanges } from './use-pairs.ts';

export function ConflictsTab({ setup: { left, right } }: { setup: SyncSetup }) {
  const conflicts = useLiveQuery(
    useMemo(
      () => ({
        load: () => call('sync.conflicts', { left, right }),
        watch: whenSyncChanges,
        gapMs: 200,
      }),
      [left, right],
    ),
  );
  const load = useMemo(() => sliceOf(conflicts ?? []), [conflicts]);
  if (!conflicts) return null;
  if (conflicts.length === 0) {
    return (
      <EmptyState icon={CircleCheck} title={t('sync.conflicts.empty')}>
        <p className="sync-hint">{t('sync.conflicts.emptyHint')}</p>
      </EmptyState>
    );
  }
  return (
    <>
      <PagedGrid
        label={t('sync.tabs.conflicts')}
        layout="conflicts"
        headings={[
          t('sync.conflicts.edit.left'),
          t('sync.conflicts.edit.right'),
          t('sync.conflicts.keep'),
        ]}
        total={conflicts.length}
        load={load}
        cells={({ id, path, edits }, tabIndex) => [
          <FileCell key="left" path={path} detail={factsText(edits.left)} />,
          <FileCell key="right" path={path} detail={factsText(edits.right)} />,
          (['left', 'right', 'both'] as const).map((keep) => (
            <Button
              key={keep}
              aria-label={`${t('sync.conflicts.keep')} ${t(`sync.side.${keep}`)}`}
              excludeFromTabOrder={tabIndex < 0}
              onPress={() => reportFailure(call('sync.resolve', { left, right, id, keep }))}
            >
              {t(`sync.side.${keep}`)}
            </Button>
          )),
        ]}
      />
      <footer className="sync-footer">{t('sync.conflicts.note')}</footer>
    </>
  );
}
