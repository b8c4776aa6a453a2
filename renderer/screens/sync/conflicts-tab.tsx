import { CircleCheck, Columns2 } from 'lucide-react';
import { useMemo } from 'react';
import {
  otherSide,
  SIDES,
  type PairStatus,
  type Side,
  type SyncConflict,
} from '../../../shared/sync.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery } from '../../bridge/use-live-query.ts';
import { Button } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { RowButton } from '../../components/row-button.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { factsText, FileCell, NewerMark } from './cells.tsx';
import { compareConflict } from './compare/open-compare.tsx';
import { PagedGrid, sliceOf } from './paged-grid.tsx';
import { whenSyncChanges } from './use-pairs.ts';

export function ConflictsTab({ pair }: { pair: PairStatus }) {
  const { left, right } = pair.setup;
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
  const resolve = ({ id }: SyncConflict, keep: Side | 'both') =>
    call('sync.resolve', { left, right, id, keep });
  const compare = (conflict: SyncConflict) =>
    compareConflict(pair.id, conflict, (side) => resolve(conflict, side));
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
        onOpen={compare}
        cells={(conflict, tabIndex) => [
          ...SIDES.map((side) => (
            <FileCell
              key={side}
              path={conflict.path}
              detail={factsText(conflict.edits[side])}
              mark={<NewerMark of={conflict.edits[side]} than={conflict.edits[otherSide(side)]} />}
            />
          )),
          <>
            {(['left', 'right', 'both'] as const).map((keep) => (
              <Button
                key={keep}
                aria-label={t(`sync.conflicts.keepSide.${keep}`)}
                excludeFromTabOrder={tabIndex < 0}
                onPress={() => reportFailure(resolve(conflict, keep))}
              >
                {t(`sync.side.${keep}`)}
              </Button>
            ))}
            <RowButton
              icon={Columns2}
              label={t('sync.preview.compare')}
              tabIndex={tabIndex}
              onClick={() => compare(conflict)}
            />
          </>,
        ]}
      />
      <footer className="sync-footer">{t('sync.conflicts.note')}</footer>
    </>
  );
}
