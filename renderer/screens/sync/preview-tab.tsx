import { ArrowLeftRight, CircleAlert, CircleCheck, RefreshCw, ScanSearch, Ban } from 'lucide-react';
import { useState } from 'react';
import { both, type PairStatus, type PlanRow } from '../../../shared/sync.ts';
import { Banner } from '../../components/banner.tsx';
import { Button } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { RowButton } from '../../components/row-button.tsx';
import { confirmLoss } from '../../dialogs/confirm-loss.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { ActionCell, factsText, FileCell, totalsText } from './cells.tsx';
import { PagedGrid } from './paged-grid.tsx';
import {
  canWish,
  NO_CHOICES,
  reversed,
  toggled,
  wishFor,
  type Choices,
  type Wish,
} from './row-choices.ts';
import { usePreview } from './use-preview.ts';

const WISH_KEYS: Partial<Record<string, Wish>> = { ' ': 'skip', r: 'reverse', R: 'reverse' };
const WISH_ICONS = { skip: Ban, reverse: ArrowLeftRight };

interface PreviewProps {
  pair: PairStatus;
  choices: Choices;
  reset: boolean;
  onChoose: (choices: Choices) => void;
  onReset: () => void;
  onConsent: () => Promise<void>;
}

export function PreviewTab(props: PreviewProps) {
  const { pair, reset, onChoose } = props;
  const [asked, setAsked] = useState(0);
  if (pair.task && pair.task.state !== 'paused') {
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
  const preview = usePreview(pair.setup, reset);
  if (!preview) return <EmptyState icon={ScanSearch} title={t('sync.preview.comparing')} />;
  const again = <Button onPress={props.onAgain}>{t('sync.preview.again')}</Button>;

  async function startAfresh() {
    const question = { title: t('sync.afresh.title'), message: t('sync.afresh.message') };
    if (await confirmLoss({ ...question, button: t('sync.afresh.confirm') })) props.onReset();
  }
  if ('error' in preview) {
    return (
      <EmptyState icon={CircleAlert} title={t('sync.preview.failed')}>
        <p className="sync-hint selectable">{preview.error.message}</p>
        <div className="sync-buttons">
          {again}
          {preview.error.code === 'root-changed' && (
            <Button onPress={() => reportFailure(startAfresh())}>{t('sync.afresh.button')}</Button>
          )}
        </div>
      </EmptyState>
    );
  }

  const { rows, totals, needsConsent, load } = preview;
  async function consent() {
    const message = t('sync.consent.message', { count: totals.delete });
    const question = { title: t('sync.consent.title'), message, button: t('sync.consent.confirm') };
    if (await confirmLoss(question)) await props.onConsent();
  }
  const choose = (row: PlanRow, wish: Wish) => onChoose(toggled(choices, row, wish));
  const chosen = choices.size > 0 && t('sync.preview.chosen', { count: choices.size });
  return (
    <>
      {needsConsent && (
        <Banner
          tone="warning"
          action={
            <Button variant="quiet" onPress={() => reportFailure(consent())}>
              {t('sync.consent.button')}
            </Button>
          }
        >
          {needsConsent.message}
        </Banner>
      )}
      {rows === 0 ? (
        <EmptyState icon={CircleCheck} title={t('sync.preview.inSync')}>
          <p className="sync-hint">{t('sync.preview.inSyncHint')}</p>
          {again}
        </EmptyState>
      ) : (
        <>
          <PagedGrid
            label={t('sync.tabs.preview')}
            layout="preview"
            headings={[
              t('sync.side.left'),
              t('sync.columns.action'),
              t('sync.side.right'),
              t('sync.columns.choices'),
            ]}
            total={rows}
            load={load}
            cells={(row, tabIndex) => cellsOf(row, tabIndex, choices, choose)}
            onKey={(row, key) => {
              const wish = WISH_KEYS[key];
              if (wish) choose(row, wish);
              return wish !== undefined;
            }}
          />
          <footer className="sync-footer">
            <span className="numeric" role="status">
              {[totalsText(totals, 'planned'), chosen].filter(Boolean).join(' · ')}
            </span>
            {again}
          </footer>
        </>
      )}
    </>
  );
}

function cellsOf(
  row: PlanRow,
  tabIndex: number,
  choices: Choices,
  choose: (row: PlanRow, wish: Wish) => void,
) {
  const wished = wishFor(choices, row);
  const { action: planned, side, reason, error } = wished === 'reverse' ? reversed(row) : row;
  const action = wished === 'skip' ? 'skip' : planned;
  const { left, right } = both((each) => {
    const facts = row[each];
    const path = each === row.side ? (row.from ?? row.path) : row.path;
    return facts && <FileCell path={path} detail={factsText(facts)} />;
  });
  const detail = wished
    ? t('sync.reason.chosen')
    : (error?.message ?? t(`sync.reason.${reason ?? 'changed'}`));
  return [
    left,
    <ActionCell key="action" {...{ action, side, detail }} verb={t(`sync.action.${action}`)} />,
    right,
    (['reverse', 'skip'] as const).map(
      (wish) =>
        canWish(choices, row, wish) && (
          <RowButton
            key={wish}
            icon={WISH_ICONS[wish]}
            label={t(`sync.preview.${wish}`)}
            aria-pressed={wished === wish}
            tabIndex={tabIndex}
            onClick={() => choose(row, wish)}
          />
        ),
    ),
  ];
}
