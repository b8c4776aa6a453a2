import './task-screen.css';
import { Inbox } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { chordLabel } from '../../shell/keys.ts';
import { t } from '../../text/translate.ts';
import { DetailsPane } from './details/details-pane.tsx';
import type { RowWindow } from './row-window.ts';
import { SelectionBar } from './selection-bar.tsx';
import { STATE_LOOKS } from './state-looks.ts';
import { TaskList } from './task-list.tsx';
import { usePicking } from './use-picking.ts';
import { useRows } from './use-rows.ts';
import { ViewHeader } from './view-header.tsx';
import { selectionOfView } from './views.ts';

const NO_ROWS: RowWindow = { offset: 0, tasks: [], total: 0 };

export function TaskScreen(props: { view: string }) {
  const view = useMemo(() => selectionOfView(props.view), [props.view]);
  const { rows = NO_ROWS, show } = useRows(view);
  const picking = usePicking(view, rows);
  const [wantsDetails, setWantsDetails] = useState(false);
  const showsDetails = wantsDetails && rows.total > 0;

  function openDetails() {
    if (picking.cursorIndex === undefined) picking.pick(rows.offset, 'only');
    setWantsDetails(true);
  }
  const closeDetails = () => setWantsDetails(false);

  return (
    <>
      <ViewHeader
        view={view}
        total={rows.total}
        showsDetails={showsDetails}
        onToggleDetails={showsDetails ? closeDetails : openDetails}
      />
      <div className="task-screen">
        <div className="task-area">
          {rows.total > 0 ? (
            <TaskList
              view={view}
              rows={rows}
              picking={picking}
              onShow={show}
              onOpenDetails={openDetails}
            />
          ) : (
            rows !== NO_ROWS && <EmptyView view={view} />
          )}
          {picking.isMultiple && picking.selection && (
            <SelectionBar selection={picking.selection} onClear={picking.clear} />
          )}
        </div>
        {showsDetails && <DetailsPane id={picking.cursorId} onClose={closeDetails} />}
      </div>
    </>
  );
}

function EmptyView({ view }: { view: Selection }) {
  const state = view.states?.[0];
  if (state) return <EmptyState icon={STATE_LOOKS[state].icon} title={t(`tasks.empty.${state}`)} />;
  if (view.groupId) return <EmptyState icon={Inbox} title={t('tasks.empty.group')} />;
  return (
    <EmptyState icon={Inbox} title={t('tasks.empty.all')}>
      <p>{t('tasks.empty.hint', { shortcut: chordLabel('Mod+N') })}</p>
    </EmptyState>
  );
}
