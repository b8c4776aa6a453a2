import './compare.css';
import { useCallback, useState } from 'react';
import { messageOf } from '../../../../shared/errors.ts';
import {
  COMPARE_LIMITS,
  type FileComparison,
  type PairFile,
} from '../../../../shared/sync-views.ts';
import { call } from '../../../bridge/call.ts';
import { lastValue, useLatestAnswer } from '../../../bridge/use-latest-answer.ts';
import { Banner } from '../../../components/banner.tsx';
import { Button } from '../../../components/button.tsx';
import { FormDialog } from '../../../components/form-dialog.tsx';
import type { DialogProps } from '../../../state/dialogs.ts';
import { format } from '../../../text/format.ts';
import { t } from '../../../text/translate.ts';
import { factsText, NewerMark } from '../cells.tsx';
import { DiffTable } from './diff-table.tsx';
import { ImagePane } from './image-pane.tsx';

interface Pane {
  label: string;
  file: PairFile;
  /** Closes the dialog once it is done. */
  action?: { label: string; run: () => Promise<void> };
}

export interface CompareProps {
  pairId: number;
  path: string;
  panes: [Pane, Pane];
}

const BOTH = [0, 1] as const;

export function CompareDialog({ pairId, path, panes, onClose }: CompareProps & DialogProps) {
  const ask = useCallback(
    () => call('sync.compareFiles', { pairId, files: [panes[0].file, panes[1].file] }),
    [pairId, panes],
  );
  const answer = useLatestAnswer(ask, 0);
  const comparison = lastValue(answer);
  const [actionFailure, setActionFailure] = useState<string>();
  const failure = actionFailure ?? (answer?.status === 'failed' ? answer.message : undefined);
  const content = comparison?.content;
  return (
    <FormDialog size="large" title={path} closeLabel={t('sync.compare.close')} onClose={onClose}>
      <div className="sync-compare">
        <div className="sync-compare-columns">
          {BOTH.map((index) => {
            const { label, action } = panes[index];
            const facts = comparison?.files[index];
            return (
              <div key={index} className="sync-compare-heading" role="group" aria-label={label}>
                <div className="sync-lines">
                  <span className="sync-marked">
                    <strong className="truncate">{label}</strong>
                    <NewerMark of={facts} than={comparison?.files[1 - index]} />
                  </span>
                  <span className="truncate muted numeric">
                    {facts ? factsText(facts) : facts === null ? t('sync.compare.missing') : '…'}
                  </span>
                </div>
                {action && (
                  <Button
                    isDisabled={!facts}
                    onPress={() => {
                      action
                        .run()
                        .then(onClose, (error: unknown) => setActionFailure(messageOf(error)));
                    }}
                  >
                    {action.label}
                  </Button>
                )}
              </div>
            );
          })}
        </div>
        {content?.type === 'text' && content.rows.length > 0 && (
          <DiffTable rows={content.rows} labels={panes.map(({ label }) => label)} />
        )}
        {content?.type === 'images' && (
          <div className="sync-compare-columns sync-images">
            {BOTH.map((index) => (
              <ImagePane key={index} label={panes[index].label} base64={content.base64[index]} />
            ))}
          </div>
        )}
      </div>
      {failure ? (
        <Banner tone="danger">{failure}</Banner>
      ) : (
        <p className="muted numeric" role="status">
          {comparison ? summaryOf(comparison) : t('sync.compare.reading')}
        </p>
      )}
    </FormDialog>
  );
}

function summaryOf({ files, content, isIdentical }: FileComparison): string {
  const hasBoth = !files.includes(null);
  const verdict = hasBoth && t(isIdentical ? 'sync.compare.identical' : 'sync.compare.different');
  const sentences = (...parts: (string | false)[]) => parts.filter(Boolean).join(' ');
  switch (content.type) {
    case 'too-large':
      return t('sync.compare.tooLarge', {
        text: format.bytes(COMPARE_LIMITS.textBytes),
        image: format.bytes(COMPARE_LIMITS.imageBytes),
      });
    case 'not-files':
      return t('sync.compare.notFiles');
    case 'binary':
      return sentences(verdict, t('sync.compare.binary'));
    case 'images':
      return sentences(verdict);
    case 'text': {
      const { removed, added } = content;
      const differences = removed + added > 0 ? 'sync.compare.lines' : 'sync.compare.sameText';
      return sentences(
        hasBoth && (isIdentical ? verdict : t(differences, { removed, added })),
        content.isApproximate && t('sync.compare.approximate'),
        content.isTruncated && t('sync.compare.truncated', { rows: COMPARE_LIMITS.rows }),
      );
    }
  }
}
