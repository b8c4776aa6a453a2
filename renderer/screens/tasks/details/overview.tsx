import { Fragment } from 'react';
import type { TaskDetails } from '../../../../shared/task.ts';
import { queueLabel } from '../../../state/queues.ts';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';
import { amountText, phaseName } from '../status-text.ts';

export function Overview({ task }: TaskDetails) {
  const facts: [label: string, value: string | false][] = [
    [t('details.state'), task.phase ? phaseName(task, task.phase) : t(`tasks.state.${task.state}`)],
    [t('details.size'), (task.bytes > 0 || task.totalBytes !== null) && amountText(task)],
    [t('details.source'), task.source],
    [t('details.destination'), task.path ?? task.dir],
    [t('tasks.queue.label'), queueLabel(task.queue)],
    [t('tasks.priority.label'), t(`tasks.priority.${task.priority}`)],
    [t('details.speedLimit'), task.speedLimit > 0 && format.speed(task.speedLimit)],
    [t('details.added'), format.moment(task.createdAt)],
    [t('details.ended'), task.finishedAt !== null && format.moment(task.finishedAt)],
    [t('details.id'), String(task.id)],
  ];
  return (
    <section>
      <h3>{t('details.overview')}</h3>
      <dl className="facts">
        {facts.map(
          ([label, value]) =>
            value && (
              <Fragment key={label}>
                <dt>{label}</dt>
                <dd className="selectable">{value}</dd>
              </Fragment>
            ),
        )}
      </dl>
    </section>
  );
}
