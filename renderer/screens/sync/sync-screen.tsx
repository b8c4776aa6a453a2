import './sync.css';
import { FolderSync, Plus, RefreshCw, Zap } from 'lucide-react';
import { useEffect } from 'react';
import { Link } from 'react-aria-components';
import { create } from 'zustand';
import type { PairStatus } from '../../../shared/sync.ts';
import { call } from '../../bridge/call.ts';
import { Button, IconButton } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { ScreenHeader } from '../../components/screen-header.tsx';
import { openDialog } from '../../state/dialogs.ts';
import { navigate, useRoute } from '../../state/route.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { PairDialog } from './pair-dialog.tsx';
import { PairFolders, PairState } from './pair-summary.tsx';
import { PairView } from './pair-view.tsx';
import { usePairs } from './use-pairs.ts';

/** Kept outside the route, so that the sidebar goes on marking this screen. */
const useOpenPair = create<{ id: number | null }>(() => ({ id: null }));

function showPair(id: number | null): void {
  useOpenPair.setState({ id });
}

function addPair(): void {
  openDialog((close) => <PairDialog onClose={close} onSaved={showPair} />);
}

/** A `view` is the id of a pair to open. */
export function SyncScreen({ view }: { view: string }) {
  const pairs = usePairs();
  const { id } = useOpenPair();
  useEffect(() => {
    if (view === '') return;
    navigate({ screen: 'sync', view: '' });
    showPair(Number(view));
  }, [view]);
  // The sidebar's link leads back to all pairs.
  useEffect(() => useRoute.subscribe(() => showPair(null)), []);

  const open = pairs?.find((pair) => pair.id === id);
  if (open)
    return (
      <PairView key={JSON.stringify([id, open.setup])} pair={open} onBack={() => showPair(null)} />
    );
  const count = pairs?.length;
  const newPair = (
    <Button variant="primary" icon={Plus} onPress={addPair}>
      {t('sync.newPair')}
    </Button>
  );
  return (
    <>
      <ScreenHeader
        title={t('sync.title')}
        subtitle={count ? t('sync.pairCount', { count }) : undefined}
      >
        {count !== 0 && newPair}
      </ScreenHeader>
      {count === 0 ? (
        <EmptyState icon={FolderSync} title={t('sync.empty')}>
          <p className="sync-hint">{t('sync.emptyHint')}</p>
          {newPair}
        </EmptyState>
      ) : (
        <ul className="sync-pairs">
          {pairs?.map((pair) => (
            <PairCard key={pair.id} pair={pair} />
          ))}
        </ul>
      )}
    </>
  );
}

function PairCard({ pair }: { pair: PairStatus }) {
  const { id, name, setup, task } = pair;
  return (
    <li>
      <Link className="sync-pair" onPress={() => showPair(id)}>
        <span className="truncate">
          <bdi className="sync-name">{name}</bdi>{' '}
          <span className="muted">{t(`sync.mode.${setup.mode}`)}</span>
        </span>
        <PairFolders setup={setup} />
        <PairState pair={pair} withError />
      </Link>
      {task?.state === 'waiting' ? (
        <IconButton
          icon={Zap}
          label={t('sync.startPair', { name })}
          onPress={() => reportFailure(call('tasks.start', { ids: [task.id] }))}
        />
      ) : (
        <IconButton
          icon={RefreshCw}
          label={t('sync.syncPair', { name })}
          isDisabled={task?.state === 'running'}
          onPress={() => reportFailure(call('sync.runPair', { id }))}
        />
      )}
    </li>
  );
}
