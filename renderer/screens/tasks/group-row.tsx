import { ChevronDown, ChevronRight } from 'lucide-react';
import { memo } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import type { Group } from '../../../shared/task.ts';
import { RowButton } from '../../components/row-button.tsx';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { ACTIONS, control, narrow, UNFINISHED } from './actions.ts';
import { setFolded } from './list-options.ts';
import { MoreButton, ProgressCell, RowFrame, type RowProps } from './row-frame.tsx';
import { countIn, groupLabel, groupSummary } from './views.ts';

export const GroupRow = memo(function GroupRow(props: RowProps<'group'> & { view: Selection }) {
  const { hasCursor, row, view } = props;
  const { group, isFolded } = row;
  const { counts } = group;
  const action = (['pause', 'resume', 'retry'] as const).find(
    (one) => countIn(counts, narrow(view, ACTIONS[one].from).states) > 0,
  );
  return (
    <RowFrame {...props}>
      <div role="gridcell" className="group-fold">
        <RowButton
          icon={isFolded ? ChevronRight : ChevronDown}
          label={t(isFolded ? 'tasks.group.unfold' : 'tasks.group.fold')}
          aria-expanded={!isFolded}
          tabIndex={-1}
          onClick={() => setFolded(group.id, !isFolded)}
        />
      </div>
      <div role="gridcell" className="task-text">
        <div className="task-title">
          <bdi className="group-name truncate">{groupLabel(group)}</bdi>
        </div>
        <div className="task-status truncate numeric">{groupSummary(group)}</div>
      </div>
      {countIn(counts, UNFINISHED) > 0 && (
        <ProgressCell fraction={fractionOf(group)} isRunning={counts.running > 0} />
      )}
      <div role="gridcell" className="task-buttons">
        {action && (
          <RowButton
            icon={ACTIONS[action].icon}
            label={t(`tasks.group.${action}`)}
            tabIndex={hasCursor ? 0 : -1}
            onClick={() => reportFailure(control(action, { ...view, groupId: group.id }))}
          />
        )}
        <MoreButton hasCursor={hasCursor} />
      </div>
    </RowFrame>
  );
});

/** Members that have not started have no size yet, so each is taken to be like the others. */
function fractionOf({ counts, bytes, totalBytes }: Group): number {
  const members = countIn(counts) - counts.cancelled;
  const started = counts.waiting + counts.paused === 0 ? members : counts.done + counts.running;
  return totalBytes === 0 ? 0 : Math.min(bytes / totalBytes, 1) * (Math.max(started, 1) / members);
}
