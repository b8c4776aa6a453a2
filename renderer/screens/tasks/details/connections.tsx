import type { TaskDetails } from '../../../../shared/task.ts';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';

export function Connections({ connections }: TaskDetails) {
  if (connections.length === 0) return null;
  return (
    <section>
      <h3>
        {t('details.connections')}{' '}
        <span className="numeric">{format.count(connections.length)}</span>
      </h3>
      <ul className="connections numeric">
        {connections.map(({ host, range, bytesPerSecond }, index) => (
          <li key={index}>
            <span className="truncate">{host}</span>
            <span className="muted">
              {Number.isSafeInteger(range.end) &&
                t('details.toGo', { bytes: format.bytes(range.end - range.start) })}
            </span>
            <span>{format.speed(bytesPerSecond)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
