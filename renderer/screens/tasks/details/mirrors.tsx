import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';
import type { Details } from './details-query.ts';

export function Mirrors({ asked, connections }: Details) {
  if (!asked || asked.urls.length < 2) return null;
  return (
    <section>
      <h3>{t('details.mirrors')}</h3>
      <ul className="mirrors">
        {asked.urls.map((url, index) => {
          const host = URL.parse(url)?.host;
          const inUse = connections.filter((connection) => connection.host === host);
          const speed = inUse.reduce((sum, { bytesPerSecond }) => sum + bytesPerSecond, 0);
          return (
            <li key={index}>
              <span className="truncate selectable" title={url}>
                {url}
              </span>
              {inUse.length > 0 && <span className="numeric">{format.speed(speed)}</span>}
            </li>
          );
        })}
      </ul>
    </section>
  );
}
