import './task-screen.css';
import { useMemo, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { EmptyView } from './empty-view.tsx';
import { listingOf, useListOptions } from './list-options.ts';
import type { RowWindow } from './row-window.ts';
import { SelectionBar } from './selection-bar.tsx';
import { TaskList } from './task-list.tsx';
import { usePicking } from './use-picking.ts';
import { useRows } from './use-rows.ts';
import { ViewHeader } from './view-header.tsx';
import { categoryOfView, selectionOfView } from './views.ts';

const DetailsPane = loadedOnFirstUse(
  async () => (await import('./details/details-pane.tsx')).DetailsPane,
);

const NO_ROWS: RowWindow = { offset: 0, rows: [], total: 0, taskCount: 0 };

export function TaskScreen(props: { view: string }) {
  const view = useMemo(() => selectionOfView(props.view), [props.view]);
  const category = categoryOfView(props.view);
  const [search, setSearch] = useState('');
  const order = useListOptions(
    useShallow(({ sort, descending, foldedGroups }) => ({ sort, descending, foldedGroups })),
  );
  const listing = useMemo(
    () => listingOf({ ...view, category }, search, order),
    [view, category, search, order],
  );
  const { rows = NO_ROWS, show } = useRows(listing);
  const picking = usePicking(view, listing, rows);
  const showsDetails = useListOptions((options) => options.showsDetails) && rows.total > 0;
  const firstTask = rows.rows.find((row) => row.type === 'task')?.task;

  return (
    <>
      <ViewHeader
        view={view}
        listing={listing}
        taskCount={rows.taskCount}
        search={search}
        onSearch={(text) => {
          // What a search hides must not stay selected.
          picking.clear();
          setSearch(text);
        }}
        onPickAll={picking.pickAll}
      />
      <div className="task-screen">
        <div className="task-area">
          {rows.total > 0 ? (
            <TaskList view={view} listing={listing} rows={rows} picking={picking} onShow={show} />
          ) : (
            rows !== NO_ROWS && <EmptyView view={view} listing={listing} />
          )}
          {picking.isMultiple && picking.selection && (
            <SelectionBar selection={picking.selection} onClear={picking.clear} />
          )}
        </div>
        {showsDetails && <DetailsPane id={picking.cursorTaskId ?? firstTask?.id} />}
      </div>
    </>
  );
}
