import './details.css';
import './sections.css';
import { X } from 'lucide-react';
import { memo, useMemo } from 'react';
import { useLiveQuery } from '../../../bridge/use-live-query.ts';
import { Banner } from '../../../components/banner.tsx';
import { IconButton } from '../../../components/button.tsx';
import { t } from '../../../text/translate.ts';
import { setShowsDetails } from '../list-options.ts';
import { detailsQuery } from './details-query.ts';
import { DETAIL_SECTIONS } from './sections.ts';

export const DetailsPane = memo(function DetailsPane({ id }: { id: number | undefined }) {
  const details = useLiveQuery(useMemo(() => detailsQuery(id), [id]));
  const task = details?.task;
  return (
    <aside className="details" aria-label={t('details.title')}>
      <header>
        <h2 className="selectable">
          <bdi>{task?.name ?? t('details.title')}</bdi>
        </h2>
        <IconButton icon={X} label={t('details.close')} onPress={() => setShowsDetails(false)} />
      </header>
      <div className="details-body" tabIndex={0}>
        <div key={task?.id} className="details-sections">
          {details === null && <p className="muted">{t('details.none')}</p>}
          {task?.error && <Banner tone="danger">{task.error.message}</Banner>}
          {task?.notice && <Banner tone="info">{task.notice}</Banner>}
          {details && DETAIL_SECTIONS.map((Section, index) => <Section key={index} {...details} />)}
        </div>
      </div>
    </aside>
  );
});
