import { both, type FileVersion, type SyncConflict } from '../../../../shared/sync.ts';
import { openDialog } from '../../../state/dialogs.ts';
import { t } from '../../../text/translate.ts';
import { CompareDialog, type CompareProps } from './compare-dialog.tsx';

/** What a sync adds to the name of the copy that it makes in a conflict. */
const CONFLICT_SUFFIX = / \(conflict \d{4}-\d\d-\d\d \d{6}[^/)]*\)(?=[^/]*$)/;

function openCompare(props: CompareProps): void {
  openDialog((close) => <CompareDialog {...props} onClose={close} />);
}

export function compareSides(pairId: number, path: string): void {
  const { left, right } = both((side) => ({ label: t(`sync.side.${side}`), file: { side, path } }));
  openCompare({ pairId, path, panes: [left, right] });
}

export function compareConflict(
  pairId: number,
  { path, copyPath, holder }: SyncConflict,
  keep: (side: 'left' | 'right') => Promise<void>,
): void {
  // Both edits are on both sides, and these paths are spelled as on the left.
  const { left, right } = both((side) => ({
    label: t(`sync.conflicts.edit.${side}`),
    file: { side: 'left' as const, path: side === holder ? path : copyPath },
    action: { label: t(`sync.conflicts.keepSide.${side}`), run: () => keep(side) },
  }));
  openCompare({ pairId, path, panes: [left, right] });
}

export function compareVersion(
  pairId: number,
  { side, path, batch }: FileVersion,
  restore: () => Promise<void>,
): void {
  const action = { label: t('sync.versions.restore'), run: restore };
  // The copy that lost a conflict is compared with the file that won it.
  const current = path.replace(CONFLICT_SUFFIX, '');
  openCompare({
    pairId,
    path,
    panes: [
      { label: t('sync.compare.version'), file: { side, path, batch }, action },
      { label: t(`sync.compare.current.${side}`), file: { side, path: current } },
    ],
  });
}
