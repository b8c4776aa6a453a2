import { TriangleAlert } from 'lucide-react';
import { DEFAULT_QUEUE, type Task } from '../../../shared/task.ts';
import { DEFAULT_KIND } from '../../../shared/task-kinds.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { UNFINISHED } from './actions.ts';

/** The name, with a tag for each thing that differs from the default. */
export function TaskTitle({ task }: { task: Task }) {
  const isUnfinished = UNFINISHED.includes(task.state);
  const tags = [
    task.kind !== DEFAULT_KIND && t(`tasks.kind.${task.kind}`),
    isUnfinished && task.priority !== 'normal' && t(`tasks.priority.${task.priority}`),
    isUnfinished && task.queue !== DEFAULT_QUEUE && task.queue,
    isUnfinished &&
      task.speedLimit > 0 &&
      t('tasks.limitedTo', { speed: format.speed(task.speedLimit) }),
  ];
  return (
    <div className="task-title">
      <bdi className="task-name truncate" title={task.name}>
        {task.name}
      </bdi>
      {task.state === 'running' && !task.canResume && (
        <span className="task-warning truncate" title={t('tasks.cannotResumeHint')}>
          <TriangleAlert aria-hidden />
          <span>{t('tasks.cannotResume')}</span>
        </span>
      )}
      {tags.map(
        (tag, index) =>
          tag && (
            <span key={index} className="task-tag truncate">
              {tag}
            </span>
          ),
      )}
    </div>
  );
}
