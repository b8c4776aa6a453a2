import { ArrowUpDown, Flag, Gauge, ListOrdered } from 'lucide-react';
import type { Selection, TaskChanges } from '../../../shared/api/tasks.ts';
import { PRIORITIES, type Task } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { MenuChoices, MenuItem, Submenu } from '../../components/menu.tsx';
import { openSpeedLimit } from '../../dialogs/speed-limit.tsx';
import { chordLabel } from '../../shell/keys.ts';
import { queueLabel, useQueueNames } from '../../state/queues.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { MOVE_CHORDS, MOVES, moveToEnd, type Move } from './moves.ts';

/** The menu items for order, priority, queue and speed limit, of one task or many. */
export function OrganiseItems(props: {
  selection: Selection;
  /** The one task that is selected, whose current values are then shown. */
  task?: Task;
  onStep?: (to: 'up' | 'down') => void;
}) {
  const { selection, task, onStep } = props;
  const isEverything = Object.keys(selection).length === 0;
  const queues = useQueueNames();
  const update = (changes: TaskChanges) => call('tasks.update', { selection, changes });
  const moves: Record<Move, (() => void) | undefined> = {
    top: () => reportFailure(moveToEnd(selection, 'top')),
    up: onStep?.bind(null, 'up'),
    down: onStep?.bind(null, 'down'),
    bottom: () => reportFailure(moveToEnd(selection, 'bottom')),
  };
  return (
    <>
      {!isEverything && (
        <Submenu icon={ArrowUpDown} label={t('tasks.menu.move')}>
          {MOVES.filter((move) => moves[move]).map((move) => (
            <MenuItem
              key={move}
              label={t(`tasks.move.${move}`)}
              shortcut={task && chordLabel(MOVE_CHORDS[move])}
              onAction={moves[move]}
            />
          ))}
        </Submenu>
      )}
      <Submenu icon={Flag} label={t('tasks.priority.label')}>
        <MenuChoices
          options={PRIORITIES}
          value={task?.priority}
          nameOf={(priority) => t(`tasks.priority.${priority}`)}
          onChange={(priority) => reportFailure(update({ priority }))}
        />
      </Submenu>
      <Submenu icon={ListOrdered} label={t('tasks.queue.label')}>
        <MenuChoices
          options={queues}
          value={task?.queue}
          nameOf={queueLabel}
          onChange={(queue) => reportFailure(update({ queue }))}
        />
      </Submenu>
      <MenuItem
        icon={Gauge}
        label={t('tasks.menu.speedLimit')}
        onAction={() => {
          openSpeedLimit({
            title: t('tasks.ownLimit.title'),
            label: task?.name ?? t('tasks.ownLimit.label'),
            initial: task?.speedLimit ?? 0,
            apply: (speedLimit) => update({ speedLimit }),
          });
        }}
      />
    </>
  );
}
