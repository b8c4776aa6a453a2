import type { TaskDetails } from '../../../../shared/task.ts';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';

export function TaskLog({ log }: TaskDetails) {
  if (log.length === 0) return null;
  return (
    <section>
      <h3>{t('details.log')}</h3>
      <ul className="task-log">
        {log.map(({ at, message }, index) => (
          <li key={index}>
            <span className="muted numeric" title={format.moment(at)}>
              {format.exactTime(at)}
            </span>
            <span className="selectable">{message}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
