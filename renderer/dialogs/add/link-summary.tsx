import { Files, Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { LinkFacts } from '../../../shared/api/download-edits.ts';
import { Button } from '../../components/button.tsx';
import { FileIcon } from '../../components/file-icon.tsx';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { lastPartOf } from './lines.ts';
import type { LinkPreview } from './use-link-preview.ts';

/** Always there and of one height, so that the dialog does not jump while the user types. */
export function LinkSummary({ preview, typedName }: { preview: LinkPreview; typedName: string }) {
  const { links, failure, single, form, probing, facts, size, tickedCount } = preview;
  const count = links?.entries.length ?? 0;
  const problem = links?.problems[0];
  const trouble =
    problem && t('add.preview.problems', { count: links.problems.length, reason: problem.reason });

  if (single && !problem) {
    const name = typedName.trim() || (single.name ?? facts?.name ?? lastPartOf(single.url));
    const icon = (
      <FileIcon
        kind={form === 'video' ? 'hls' : 'download'}
        name={name}
        state={facts ? 'running' : 'waiting'}
      />
    );
    if (form && form !== 'file') {
      return <Card icon={icon} title={name} text={t(`add.preview.form.${form}`)} />;
    }
    if (probing?.status === 'failed') {
      return <Card icon={icon} title={name} text={probing.message} isWarning />;
    }
    if (facts?.skipped) {
      return (
        <Card icon={icon} title={name} text={t('add.preview.skipped')}>
          <Button variant="quiet" onPress={preview.probeSingle}>
            {t('add.picker.checkAnyway')}
          </Button>
        </Card>
      );
    }
    return (
      <Card icon={icon} title={name} text={facts ? factsText(facts) : t('add.preview.asking')} />
    );
  }
  if (count > 0) {
    const total = format.bytes(size);
    const title = [
      t('add.preview.count', { count: tickedCount }),
      size > 0 && (preview.isSizeComplete ? total : t('add.preview.atLeast', { size: total })),
    ];
    return (
      <Card
        icon={
          <Tile>
            <Files />
          </Tile>
        }
        title={title.filter(Boolean).join(' · ')}
        text={trouble ?? links?.notes[0] ?? t('add.preview.untick')}
        isWarning={!!trouble}
      />
    );
  }
  const complaint = failure ?? problem?.reason;
  return (
    <Card
      icon={
        <Tile>
          <Link2 />
        </Tile>
      }
      text={complaint ?? t('add.preview.empty')}
      isWarning={!!complaint}
    />
  );
}

function factsText({ size, resumable }: LinkFacts): string {
  const resuming = resumable === null ? 'unknown' : resumable ? 'yes' : 'no';
  const amount = size === null ? t('add.preview.sizeUnknown') : format.bytes(size);
  return `${amount} · ${t(`add.preview.resumable.${resuming}`)}`;
}

function Tile({ children }: { children: ReactNode }) {
  return (
    <span className="file-icon" data-tone="neutral" aria-hidden>
      {children}
    </span>
  );
}

function Card(props: {
  icon: ReactNode;
  title?: string;
  text: string;
  isWarning?: boolean;
  children?: ReactNode;
}) {
  const { icon, title, text, isWarning, children } = props;
  return (
    <div className="link-summary" role="status" data-tone={isWarning ? 'warning' : 'neutral'}>
      {icon}
      <div>
        {title && (
          <div className="link-summary-title truncate">
            <bdi>{title}</bdi>
          </div>
        )}
        <div className="link-summary-text" title={text}>
          {text}
        </div>
      </div>
      {children}
    </div>
  );
}
