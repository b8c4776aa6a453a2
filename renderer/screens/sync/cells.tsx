import {
  ArchiveRestore,
  ArrowLeft,
  ArrowLeftRight,
  ArrowRight,
  CircleAlert,
  Clock,
  CornerDownRight,
  FolderMinus,
  FolderPlus,
  Minus,
  Trash2,
  type LucideIcon,
} from 'lucide-react';
import { createElement, type ReactNode } from 'react';
import {
  SYNC_ACTIONS,
  type FileFacts,
  type Side,
  type SyncAction,
  type SyncTotals,
} from '../../../shared/sync.ts';
import type { Tone } from '../../components/tone.ts';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';
import { PathText } from './pair-summary.tsx';

const LOOKS: Record<SyncAction | 'skip' | 'restore', [LucideIcon, Tone]> = {
  copy: [ArrowRight, 'info'],
  move: [CornerDownRight, 'info'],
  delete: [Trash2, 'danger'],
  conflict: [ArrowLeftRight, 'warning'],
  stamp: [Clock, 'neutral'],
  'make-folder': [FolderPlus, 'success'],
  'remove-folder': [FolderMinus, 'danger'],
  problem: [CircleAlert, 'danger'],
  restore: [ArchiveRestore, 'info'],
  skip: [Minus, 'neutral'],
};

export function TwoLines({ children, detail }: { children: ReactNode; detail?: string }) {
  return (
    <div className="sync-lines">
      {children}
      <span className="truncate muted numeric" title={detail}>
        {detail}
      </span>
    </div>
  );
}

export function factsText({ kind, size, mtimeMs }: FileFacts): string {
  return kind === 'file'
    ? `${format.bytes(size)} · ${format.moment(mtimeMs)}`
    : t(`sync.kind.${kind}`);
}

export function NewerMark({ of, than }: Record<'of' | 'than', FileFacts | null | undefined>) {
  return (
    of && than && of.mtimeMs > than.mtimeMs && <span className="sync-newer">{t('sync.newer')}</span>
  );
}

export function FileCell(props: { path: string; detail?: string; mark?: ReactNode }) {
  const { path, detail, mark } = props;
  return (
    <TwoLines detail={detail}>
      <span className="sync-marked">
        <PathText path={path} />
        {mark}
      </span>
    </TwoLines>
  );
}

export function ActionCell(props: {
  action: keyof typeof LOOKS;
  side: Side;
  verb: string;
  detail?: string;
}) {
  const { action, side, verb, detail } = props;
  const [icon, tone] = LOOKS[action];
  const where = action === 'copy' ? t(`sync.to.${side}`) : t(`sync.on.${side}`);
  return (
    <>
      <span className="sync-badge" data-tone={tone} aria-hidden>
        {createElement(action === 'copy' && side === 'left' ? ArrowLeft : icon)}
      </span>
      <TwoLines detail={detail}>
        <span className="truncate">
          {['skip', 'conflict', 'problem'].includes(action) ? verb : `${verb} ${where}`}
        </span>
      </TwoLines>
    </>
  );
}

export function totalsText(totals: SyncTotals, tense: 'planned' | 'counted' | 'undoing'): string {
  const counts = SYNC_ACTIONS.filter((action) => totals[action] > 0).map((action) =>
    t(`sync.${tense}.${action}`, { count: totals[action] }),
  );
  return [...counts, ...(totals.bytes > 0 ? [format.bytes(totals.bytes)] : [])].join(' · ');
}
