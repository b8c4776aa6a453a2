import { CircleAlert, CircleCheck, Clock, RefreshCw, ScanSearch } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { RunOptions } from '../../../../shared/api/sync.ts';
import type { PairStatus } from '../../../../shared/sync.ts';
import { Button } from '../../../components/button.tsx';
import { EmptyState } from '../../../components/empty-state.tsx';
import { confirmLoss } from '../../../dialogs/confirm-loss.tsx';
import { reportFailure } from '../../../state/toasts.ts';
import { t } from '../../../text/translate.ts';
import { totalsText } from '../cells.tsx';
import { WaitText } from '../wait-text.tsx';
import { MassDeleteBanner } from './mass-delete-banner.tsx';
import { PreviewTree } from './preview-tree.tsx';
import { NO_CHOICES, usePreview, type Choices } from './use-preview.ts';

const RECOUNT_DELAY_MS = 250;

interface PreviewProps {
  pair: PairStatus;
  choices: Choices;
  reset: boolean;
  onChoose: (choices: Choices | Promise<Choices>) => void;
  onReset: () => void;
  onRun: (options: RunOptions) => Promise<void>;
}

export function PreviewTab(props: PreviewProps) {
  const { pair, reset, onChoose } = props;
  const [asked, setAsked] = useState(0);
  if (pair.task?.state === 'waiting') {
    return (
      <EmptyState icon={Clock} title={t('sync.preview.waiting')}>
        <p className="sync-hint">
          <WaitText taskId={pair.task.id} />
        </p>
      </EmptyState>
    );
  }
  if (pair.task?.state === 'running') {
    return (
      <EmptyState icon={RefreshCw} title={t('sync.preview.busy')}>
        <p>{t('sync.preview.busyHint')}</p>
      </EmptyState>
    );
  }
  function compareAgain() {
    onChoose(NO_CHOICES);
    setAsked(asked + 1);
  }
  return (
    <Comparison key={`${asked} ${reset} ${pair.last?.at}`} {...props} onAgain={compareAgain} />
  );
}

function Comparison(props: PreviewProps & { onAgain: () => void }) {
  const { pair, choices, reset, onChoose } = props;
  const [request] = useState({ setup: pair.setup, reset });
  const preview = usePreview(request);
  // Only the planner knows what the choices do to folders and to the mass-delete stop.
  const recount = usePreview(
    useMemo(() => (choices.length > 0 ? { ...request, choices } : undefined), [request, choices]),
    RECOUNT_DELAY_MS,
  );
  const latest = choices.length > 0 ? recount : preview;
  const counted = latest && !('error' in latest) ? latest : undefined;
  if (!preview) return <EmptyState icon={ScanSearch} title={t('sync.preview.comparing')} />;
  const again = <Button onPress={props.onAgain}>{t('sync.preview.again')}</Button>;

  async function startOver() {
    const question = { title: t('sync.startOver.title'), message: t('sync.startOver.message') };
    if (await confirmLoss({ ...question, button: t('sync.startOver.confirm') })) props.onReset();
  }
  if ('error' in preview) {
    return (
      <EmptyState icon={CircleAlert} title={t('sync.preview.failed')}>
        <p className="sync-hint selectable">{preview.error.message}</p>
        <div className="sync-buttons">
          {again}
          {preview.error.code === 'root-changed' && (
            <Button onPress={() => reportFailure(startOver())}>{t('sync.startOver.button')}</Button>
          )}
        </div>
      </EmptyState>
    );
  }

  const summary = !latest
    ? t('sync.preview.counting')
    : 'error' in latest
      ? latest.error.message
      : totalsText(latest.totals, 'planned') || t('sync.preview.inSync');
  return (
    <>
      <MassDeleteBanner preview={counted} onRun={props.onRun} />
      {preview.rows === 0 ? (
        <EmptyState icon={CircleCheck} title={t('sync.preview.inSync')}>
          <p className="sync-hint">{t('sync.preview.inSyncHint')}</p>
          {again}
        </EmptyState>
      ) : (
        <PreviewTree
          {...{ choices, onChoose, summary }}
          pairId={pair.id}
          previewId={preview.previewId}
          onAgain={props.onAgain}
        />
      )}
    </>
  );
}
