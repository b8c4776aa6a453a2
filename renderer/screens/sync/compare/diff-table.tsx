import { Fragment } from 'react';
import type { DiffRow } from '../../../../shared/sync-views.ts';
import { t } from '../../../text/translate.ts';

/** Colour alone would not tell everyone which lines differ. */
const SIGNS = ['−', '+'];

export function DiffTable({ rows, labels }: { rows: DiffRow[]; labels: string[] }) {
  return (
    <div className="sync-diff" role="table" tabIndex={0} aria-label={t('sync.compare.table')}>
      <div role="row" className="sync-diff-headings">
        {labels.map((label) => (
          <span key={label} role="columnheader" aria-colspan={2}>
            {label}
          </span>
        ))}
      </div>
      {rows.map((row, index) => (
        <div key={index} role="row">
          {row.type === 'gap' ? (
            <span role="cell" aria-colspan={4} className="sync-diff-gap">
              {t('sync.compare.unchanged', { count: row.count })}
            </span>
          ) : (
            row.lines.map((line, side) => {
              const isChanged = row.type === 'changed' && line !== null;
              const tone = isChanged ? ['danger', 'success'][side] : undefined;
              return (
                <Fragment key={side}>
                  <span role="cell" className="sync-diff-number" data-tone={tone}>
                    {line?.number} {isChanged ? SIGNS[side] : ' '}
                  </span>
                  <span role="cell" className="selectable" data-tone={tone}>
                    {line?.text}
                  </span>
                </Fragment>
              );
            })
          )}
        </div>
      ))}
    </div>
  );
}
