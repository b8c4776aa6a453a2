import { Download, ExternalLink, FolderOpen, Link2 } from 'lucide-react';
import { memo } from 'react';
import type { HistoryPage } from '../../../shared/api/tasks.ts';
import { isDownload, type DayTotals, type HistoryEntry } from '../../../shared/task.ts';
import { call } from '../../bridge/call.ts';
import { RowButton } from '../../components/row-button.tsx';
import { FileIcon } from '../../components/file-icon.tsx';
import { openAddDownload } from '../../dialogs/add/add-download.tsx';
import { copyLinks, isLocal, openFile } from '../../state/saved-files.ts';
import { reportFailure } from '../../state/toasts.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';

export function totalsText({ tasks, failed, bytes }: Omit<DayTotals, 'startsAt'>): string {
  const failures = failed > 0 && t('tasks.groupFailures', { count: failed });
  return [t('tasks.count', { count: tasks }), format.bytes(bytes), failures]
    .filter(Boolean)
    .join(' · ');
}

/** The entries of a page, under the totals of the days that they belong to. */
export const DaySections = memo(function DaySections({ days, entries }: HistoryPage) {
  return days.map((day, index) => {
    const endsAt = days[index - 1]?.startsAt ?? Infinity;
    const own = entries.filter(({ finishedAt: at }) => at >= day.startsAt && at < endsAt);
    if (own.length === 0) return null;
    return (
      <section key={day.startsAt}>
        <h2>
          {format.day(day.startsAt)} <span className="numeric">{totalsText(day)}</span>
        </h2>
        <ul>
          {own.map((entry) => (
            <Entry key={entry.id} {...entry} />
          ))}
        </ul>
      </section>
    );
  });
});

function Entry({ id, kind, name, source, path, state, bytes, error, finishedAt }: HistoryEntry) {
  const file = { historyId: id };
  const isDone = state === 'done';
  const outcome = isDone ? format.bytes(bytes) : t(`tasks.state.${state}`);
  return (
    <li className="history-entry">
      <FileIcon kind={kind} name={name} state={state} />
      <div className="history-text">
        <div className="truncate">
          <bdi className="history-name">{name}</bdi>
        </div>
        <div className="truncate muted" title={source}>
          {outcome} · {error?.message ?? source}
        </div>
      </div>
      <span className="history-time muted numeric">{format.time(finishedAt)}</span>
      <div className="history-buttons">
        {isDone && isLocal({ path }) && (
          <>
            <RowButton
              icon={ExternalLink}
              label={t('tasks.menu.open')}
              onClick={() => reportFailure(openFile(file, name))}
            />
            <RowButton
              icon={FolderOpen}
              label={t('tasks.menu.showInFolder')}
              onClick={() => reportFailure(call('files.showInFolder', file))}
            />
          </>
        )}
        {isDownload(kind) && (
          <>
            <RowButton
              icon={Link2}
              label={t('tasks.menu.copyLink')}
              onClick={() => reportFailure(copyLinks([source]))}
            />
            <RowButton
              icon={Download}
              label={t('tasks.menu.downloadAgain')}
              onClick={() => openAddDownload({ links: [source] })}
            />
          </>
        )}
      </div>
    </li>
  );
}
