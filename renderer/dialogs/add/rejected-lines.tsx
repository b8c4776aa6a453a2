import './add.css';
import { Banner } from '../../components/banner.tsx';
import { t } from '../../text/translate.ts';

const MAX_SHOWN = 100;

export interface Refusal {
  /** The name of the list, for a line that was not typed. */
  file?: string;
  line: number;
  text: string;
  reason: string;
}

export interface Rejections {
  refusals: Refusal[];
  addedCount: number;
}

export function RejectedLines({ refusals: lines, addedCount }: Rejections) {
  return (
    <Banner tone="danger">
      <strong>{t('add.rejected.title', { count: lines.length })}</strong>{' '}
      {addedCount > 0 && t('add.rejected.others', { count: addedCount })}
      <ul className="rejected-lines" tabIndex={0}>
        {lines.slice(0, MAX_SHOWN).map(({ file, line, text, reason }, index) => (
          <li key={index}>
            <span className="muted numeric">
              {file ? t('add.rejected.lineOf', { file, line }) : t('add.rejected.line', { line })}
            </span>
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
