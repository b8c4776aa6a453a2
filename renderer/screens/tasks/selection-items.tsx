import { FileOutput, Link2, Trash2, Zap } from 'lucide-react';
import type { Selection } from '../../../shared/api/tasks.ts';
import type { StateCounts } from '../../../shared/task.ts';
import { MenuItem } from '../../components/menu.tsx';
import { openExportLinks } from '../../dialogs/links/open-dialogs.tsx';
import { chordLabel } from '../../shell/keys.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { ACTIONS, control, controlWithConsent, isOffered, startNow } from './actions.ts';
import { copyLinksOf, trashFiles } from './file-actions.ts';

// Parts of the menus that act on one task, on a group or on a selection.

interface ItemProps {
  selection: Selection;
  counts: Partial<StateCounts>;
}

export function ControlItems({ selection, counts }: ItemProps) {
  return (['pause', 'resume', 'retry', 'cancel'] as const)
    .filter((action) => isOffered(action, counts))
    .map((action) => (
      <MenuItem
        key={action}
        icon={ACTIONS[action].icon}
        label={t(`tasks.action.${action}`)}
        onAction={() => reportFailure(controlWithConsent(action, selection))}
      />
    ));
}

export function StartNowItem({ selection }: { selection: Selection }) {
  return (
    <MenuItem
      icon={Zap}
      label={t('tasks.startNow')}
      shortcut={chordLabel('Shift+Enter')}
      onAction={() => reportFailure(startNow(selection))}
    />
  );
}

export function CopyItem({ selection, label }: { selection: Selection; label: string }) {
  return (
    <MenuItem
      icon={Link2}
      label={label}
      shortcut={chordLabel('Mod+C')}
      onAction={() => reportFailure(copyLinksOf(selection))}
    />
  );
}

export function ExportItem({ selection }: { selection: Selection }) {
  return (
    <MenuItem
      icon={FileOutput}
      label={t('links.export.open')}
      onAction={() => openExportLinks(selection)}
    />
  );
}

export function RemoveItems({ selection, canTrash }: { selection: Selection; canTrash: boolean }) {
  return (
    <>
      <MenuItem
        icon={ACTIONS.remove.icon}
        label={t('tasks.action.remove')}
        shortcut={chordLabel('Delete')}
        onAction={() => reportFailure(control('remove', selection))}
      />
      {canTrash && (
        <MenuItem
          icon={Trash2}
          label={t('tasks.menu.trash')}
          shortcut={chordLabel('Shift+Delete')}
          onAction={() => reportFailure(trashFiles(selection))}
        />
      )}
    </>
  );
}
