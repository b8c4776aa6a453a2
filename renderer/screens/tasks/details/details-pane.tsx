import './details.css';
import { X } from 'lucide-react';
import { useMemo } from 'react';
import { hasCode } from '../../../../shared/errors.ts';
import type { TaskDetails } from '../../../../shared/task.ts';
import { call, on } from '../../../bridge/call.ts';
import { useLiveQuery, type LiveQuery } from '../../../bridge/use-live-query.ts';
import { Banner } from '../../../components/banner.tsx';
import { IconButton } from '../../../components/button.tsx';
import { t } from '../../../text/translate.ts';
import { DETAIL_SECTIONS } from './sections.ts';

function detailsQuery(id: number | undefined): LiveQuery<TaskDetails | null> {
  return {
    async load() {
      try {
        return id === undefined ? null : await call('tasks.details', { id });
      } catch (error) {
        if (hasCode(error, 'unknown-task')) return null;
        throw error;
      }
    },
    watch: (refresh) =>
      on('tasks.changed', ({ running, listChanged }) => {
        if (listChanged || running.some((task) => task.id === id)) refresh();
      }),
    gapMs: 200,
  };
}

export function DetailsPane({ id, onClose }: { id: number | undefined; onClose: () => void }) {
  const details = useLiveQuery(useMemo(() => detailsQuery(id), [id]));
  const task = details?.task;
  return (
    <aside className="details" aria-label={t('details.title')}>
      <header>
        <h2 className="selectable">{task?.name}</h2>
        <IconButton icon={X} label={t('details.close')} onPress={onClose} />
      </header>
      <div className="details-body" tabIndex={0}>
        {details === null && <p className="muted">{t('details.none')}</p>}
        {task?.error && <Banner tone="danger">{task.error.message}</Banner>}
        {task?.notice && <Banner tone="info">{task.notice}</Banner>}
        {details && DETAIL_SECTIONS.map((Section, index) => <Section key={index} {...details} />)}
      </div>
    </aside>
  );
}
