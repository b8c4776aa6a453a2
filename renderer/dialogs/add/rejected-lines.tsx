import './add.css';
import { Banner } from '../../components/banner.tsx';
import { t } from '../../text/translate.ts';
import type { Line } from './lines.ts';

const MAX_SHOWN = 100;

export interface Rejections {
  lines: (Line & { reason: string })[];
  addedCount: number;
}

export function RejectedLines({ lines, addedCount }: Rejections) {
  return (
    <Banner tone="danger">
      <strong>{t('add.rejected.title', { count: lines.length })}</strong>{' '}
      {addedCount > 0 && t('add.rejected.others', { count: addedCount })}
      <ul className="rejected-lines">
        {lines.slice(0, MAX_SHOWN).map(({ number, text, reason }) => (
          <li key={number}>
            <span className="muted numeric">{t('add.rejected.line', { line: number })}</span>
            <div>
              {!reason.includes(text) && <div className="truncate">{text}</div>}
              <div className="muted">{reason}</div>
            </div>
          </li>
        ))}
      </ul>
      {lines.length > MAX_SHOWN && t('add.rejected.more', { count: lines.length - MAX_SHOWN })}
    </Banner>
  );
}
