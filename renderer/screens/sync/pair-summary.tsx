import {
  ArrowLeftRight,
  ArrowRight,
  CircleAlert,
  CircleCheck,
  CircleDashed,
  Clock,
  Pause,
  RefreshCw,
} from 'lucide-react';
import { useEffect, useState } from 'react';
import type { PairStatus, SyncSetup } from '../../../shared/sync.ts';
import type { Task } from '../../../shared/task.ts';
import { on } from '../../bridge/call.ts';
import { ProgressBar } from '../../components/progress-bar.tsx';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { amountText } from '../tasks/status-text.ts';
import { WaitText } from './wait-text.tsx';

const WEEK_MS = 7 * 86_400_000;

/** Where it is too long, its start is cut off: the end of a path says most. */
export function PathText({ path }: { path: string }) {
  return (
    <span className="truncate sync-path" title={path}>
      <bdi>{path}</bdi>
    </span>
  );
}

export function PairFolders({ setup }: { setup: SyncSetup }) {
  const Arrow = setup.mode === 'two-way' ? ArrowLeftRight : ArrowRight;
  return (
    <span className="sync-folders">
      <PathText path={setup.left} />
      <Arrow aria-hidden />
      <PathText path={setup.right} />
    </span>
  );
}

function useRunningTask(id: number | undefined): Task | undefined {
  const [task, setTask] = useState<Task>();
  useEffect(
    () => on('tasks.changed', ({ running }) => setTask(running.find((each) => each.id === id))),
    [id],
  );
  return task;
}

function stateOf({ task, last, conflicts }: PairStatus, running: Task | undefined) {
  if (running?.phase === 'transferring') {
    const text = [
      t('sync.status.running'),
      amountText(running),
      format.speed(running.bytesPerSecond),
    ].join(' · ');
    return { Icon: RefreshCw, tone: 'info', text };
  }
  if (task?.state === 'paused')
    return { Icon: Pause, tone: 'warning', text: t('sync.status.paused') };
  if (task?.state === 'waiting')
    return { Icon: Clock, tone: 'neutral', text: <WaitText taskId={task.id} /> };
  if (task) return { Icon: RefreshCw, tone: 'info', text: t('sync.status.comparing') };
  if (!last) return { Icon: CircleDashed, tone: 'neutral', text: t('sync.status.never') };
  const time = format.timeOrDay(last.at);
  if (last.error)
    return { Icon: CircleAlert, tone: 'danger', text: t('sync.status.failed', { time }) };
  if (last.incomplete)
    return {
      Icon: CircleDashed,
      tone: 'warning',
      text: t(`sync.status.${last.incomplete}`, { time }),
    };
  const text = t('sync.status.synced', { time });
  return conflicts > 0
    ? { Icon: CircleAlert, tone: 'warning', text }
    : { Icon: CircleCheck, tone: 'success', text };
}

export function PairState({ pair, withError }: { pair: PairStatus; withError?: boolean }) {
  const [now] = useState(Date.now);
  const { conflicts, watch, nextRunAt } = pair;
  const running = useRunningTask(pair.task?.id);
  const { Icon, tone, text } = stateOf(pair, running);
  const details = [
    withError && !pair.task && pair.last?.error?.message,
    conflicts > 0 && t('sync.status.conflicts', { count: conflicts }),
    !running && watch && t('sync.status.watching'),
    !running &&
      nextRunAt !== null &&
      t('sync.status.next', {
        time: (nextRunAt - now < WEEK_MS ? format.weekdayAndTime : format.moment)(nextRunAt),
      }),
  ];
  return (
    <div className="sync-state numeric" data-tone={tone}>
      <Icon aria-hidden />
      <span className="truncate">
        {text}
        {['', ...details.filter(Boolean)].join(' · ')}
      </span>
      {running && (
        <ProgressBar
          label={t('sync.status.running')}
          tone="info"
          fraction={running.totalBytes ? Math.min(running.bytes / running.totalBytes, 1) : null}
        />
      )}
    </div>
  );
}
