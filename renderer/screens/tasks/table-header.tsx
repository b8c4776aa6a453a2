import { ChevronDown, ChevronUp } from 'lucide-react';
import type { Listing } from '../../../shared/api/task-rows.ts';
import { SORT_KEYS } from '../../../shared/task.ts';
import { t } from '../../text/translate.ts';
import { toggleSort } from './list-options.ts';

/** Speed and time left do not sort, since the rows would never stand still. */
const COLUMNS = ['name', 'size', 'status', 'speed', 'timeLeft', 'added'] as const;

export function TableHeader({ listing }: { listing: Listing }) {
  const Arrow = listing.descending ? ChevronDown : ChevronUp;
  const direction = listing.descending ? 'descending' : 'ascending';
  return (
    <div role="row" aria-rowindex={1} className="table-header">
      {COLUMNS.map((column) => {
        const sort = SORT_KEYS.find((key) => key === column);
        const isSorted = sort === listing.sort;
        const label = t(`tasks.table.${column}`);
        return (
          <div
            key={column}
            role="columnheader"
            aria-sort={isSorted ? direction : undefined}
            data-column={column}
          >
            {sort ? (
              <button type="button" className="row-button" onClick={() => toggleSort(sort)}>
                {label}
                {isSorted && <Arrow aria-hidden />}
              </button>
            ) : (
              label
            )}
          </div>
        );
      })}
      <div role="columnheader" aria-label={t('tasks.table.actions')} />
    </div>
  );
}
