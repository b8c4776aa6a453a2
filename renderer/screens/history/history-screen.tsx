import './history.css';
import { ChevronLeft, ChevronRight, History, SearchX, Trash2 } from 'lucide-react';
import { useCallback, useMemo, useRef, useState } from 'react';
import type { HistoryPage } from '../../../shared/api/tasks.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery, whenListChanges } from '../../bridge/use-live-query.ts';
import { IconButton } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { ScreenHeader } from '../../components/screen-header.tsx';
import { SearchField } from '../../components/search-field.tsx';
import { confirmLoss } from '../../dialogs/confirm-loss.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { DayChart } from './day-chart.tsx';
import { DaySections, totalsText } from './day-sections.tsx';

const PAGE_SIZE = 50;

export function HistoryScreen() {
  const [query, setQuery] = useState({ search: '', offset: 0 });
  const { search, offset } = query;
  const page = useLiveQuery(
    useMemo(
      () => ({
        load: () => call('history.list', { ...query, limit: PAGE_SIZE }),
        watch: whenListChanges,
        gapMs: 2000,
      }),
      [query],
    ),
  );
  const scroller = useRef<HTMLDivElement>(null);
  const goTo = useCallback((next: number, text?: string) => {
    setQuery((now) => ({ search: text ?? now.search, offset: Math.max(0, next) }));
    scroller.current?.scrollTo(0, 0);
  }, []);

  async function clear() {
    const agreed = await confirmLoss({
      title: t('history.clear.title'),
      message: t('history.clear.message'),
      button: t('history.clear.button'),
    });
    if (!agreed) return;
    await call('history.clear', {});
    goTo(0);
  }

  const hasEntries = page !== undefined && page.total > 0;
  return (
    <>
      <ScreenHeader title={t('history.title')} subtitle={hasEntries ? grandTotal(page) : undefined}>
        <SearchField
          label={t('history.search')}
          value={search}
          onChange={(text) => goTo(0, text)}
        />
        <IconButton
          icon={Trash2}
          label={t('history.clear.button')}
          isDisabled={!hasEntries || search !== ''}
          onPress={() => reportFailure(clear())}
        />
      </ScreenHeader>
      {page?.total === 0 && (
        <EmptyState
          icon={search ? SearchX : History}
          title={t(search ? 'tasks.empty.search' : 'history.empty')}
        >
          <p className="selectable">
            {search ? t('tasks.empty.searchHint', { search }) : t('history.emptyHint')}
          </p>
        </EmptyState>
      )}
      {hasEntries && (
        <div ref={scroller} className="history" tabIndex={0}>
          <DayChart days={page.days} onJump={goTo} />
          <DaySections {...page} />
        </div>
      )}
      {hasEntries && page.total > PAGE_SIZE && (
        <nav className="history-pages numeric" aria-label={t('history.pages')}>
          {t('history.range', {
            first: offset + 1,
            last: Math.min(offset + PAGE_SIZE, page.total),
            total: page.total,
          })}
          <IconButton
            icon={ChevronLeft}
            label={t('history.newer')}
            isDisabled={offset === 0}
            onPress={() => goTo(offset - PAGE_SIZE)}
          />
          <IconButton
            icon={ChevronRight}
            label={t('history.older')}
            isDisabled={offset + PAGE_SIZE >= page.total}
            onPress={() => goTo(offset + PAGE_SIZE)}
          />
        </nav>
      )}
    </>
  );
}

function grandTotal({ days, total }: HistoryPage): string {
  const sum = (field: 'failed' | 'bytes') => days.reduce((all, day) => all + day[field], 0);
  return totalsText({ tasks: total, failed: sum('failed'), bytes: sum('bytes') });
}
