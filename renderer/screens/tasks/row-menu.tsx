import {
  ExternalLink,
  FolderOpen,
  FolderSync,
  Layers,
  PanelRight,
  Pencil,
  Repeat2,
} from 'lucide-react';
import type { Row } from '../../../shared/api/task-rows.ts';
import type { Selection } from '../../../shared/api/tasks.ts';
import { isDownload, type Task } from '../../../shared/task.ts';
import { traitsOf } from '../../../shared/task-kinds.ts';
import { call } from '../../bridge/call.ts';
import { ContextMenu, MenuItem, MenuSeparator } from '../../components/menu.tsx';
import { openEditDownload } from '../../dialogs/edit/open-edit.tsx';
import { chordLabel } from '../../shell/keys.ts';
import { navigate } from '../../state/route.ts';
import { isLocal, openFile } from '../../state/saved-files.ts';
import { reportFailure } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { UNFINISHED } from './actions.ts';
import { repeat } from './file-actions.ts';
import { isSync, showPair } from './fixes.ts';
import { setShowsDetails } from './list-options.ts';
import { selectionOfRow } from './moves.ts';
import { OrganiseItems } from './organise-items.tsx';
import {
  ControlItems,
  CopyItem,
  ExportItem,
  RemoveItems,
  StartNowItem,
} from './selection-items.tsx';
import { useCounts } from './use-counts.ts';
import { countIn, groupView } from './views.ts';

export interface RowMenuRequest {
  row: Row;
  index: number;
  anchor: Element;
  shift?: { x: number; y: number };
  /** Set when the row is one of several selected: the menu then acts on them all. */
  several?: Selection;
}

interface RowMenuProps extends RowMenuRequest {
  view: Selection;
  onStep?: (to: 'up' | 'down') => void;
  onClose: () => void;
}

export function RowMenu(props: RowMenuProps) {
  const { row, several, view, onStep } = props;
  const selection = several ?? selectionOfRow(view, row);
  const countsOfSeveral = useCounts(several);
  const label = t('tasks.menu.more');
  if (!several && row.type === 'task') {
    return (
      <ContextMenu {...props} label={label}>
        <TaskItems task={row.task} view={view} onStep={onStep} />
      </ContextMenu>
    );
  }
  const counts = row.type === 'group' ? row.group.counts : countsOfSeveral;
  if (!counts) return null;
  return (
    <ContextMenu {...props} label={label}>
      {!!counts.waiting && <StartNowItem selection={selection} />}
      <ControlItems selection={selection} counts={counts} />
      <CopyItem selection={selection} label={t('tasks.menu.copyLinks')} />
      <ExportItem selection={selection} />
      <MenuSeparator />
      {countIn(counts, UNFINISHED) > 0 && (
        <>
          <OrganiseItems selection={selection} onStep={several ? undefined : onStep} />
          <MenuSeparator />
        </>
      )}
      <RemoveItems selection={selection} canTrash={!!counts.done} />
    </ContextMenu>
  );
}

function TaskItems({ task, view, onStep }: { task: Task } & Pick<RowMenuProps, 'view' | 'onStep'>) {
  const { id, kind, groupId, state } = task;
  const selection = { ids: [id] };
  const isDone = state === 'done';
  return (
    <>
      {isDone && isLocal(task) && (
        <MenuItem
          icon={ExternalLink}
          label={t('tasks.menu.open')}
          shortcut={chordLabel('Enter')}
          onAction={() => reportFailure(openFile({ id }, task.name))}
        />
      )}
      {state === 'waiting' && <StartNowItem selection={selection} />}
      <ControlItems selection={selection} counts={{ [state]: 1 }} />
      {isLocal(task) && (
        <MenuItem
          icon={FolderOpen}
          label={t('tasks.menu.showInFolder')}
          onAction={() => reportFailure(call('files.showInFolder', { id }))}
        />
      )}
      <CopyItem
        selection={selection}
        label={t(isDownload(kind) ? 'tasks.menu.copyLink' : 'tasks.menu.copySource')}
      />
      {isDone && traitsOf(kind).isRepeatable && (
        <MenuItem
          icon={Repeat2}
          label={t(isDownload(kind) ? 'tasks.menu.downloadAgain' : 'tasks.menu.copyAgain')}
          onAction={() => reportFailure(repeat(task))}
        />
      )}
      {!isDone && traitsOf(kind).isEditable && (
        <MenuItem
          icon={Pencil}
          label={t('tasks.fix.edit')}
          onAction={() => reportFailure(openEditDownload(task, 'everything'))}
        />
      )}
      <MenuSeparator />
      {UNFINISHED.includes(state) && (
        <OrganiseItems selection={selection} task={task} onStep={onStep} />
      )}
      <MenuItem
        icon={PanelRight}
        label={t('tasks.menu.details')}
        shortcut={chordLabel('Mod+I')}
        onAction={() => setShowsDetails(true)}
      />
      {isSync(kind) && (
        <MenuItem
          icon={FolderSync}
          label={t('tasks.fix.showPair')}
          onAction={() => reportFailure(showPair(task))}
        />
      )}
      {groupId !== null && groupId !== view.groupId && (
        <MenuItem
          icon={Layers}
          label={t('tasks.menu.showGroup')}
          onAction={() => navigate({ screen: 'tasks', view: groupView(groupId) })}
        />
      )}
      <MenuSeparator />
      <RemoveItems selection={selection} canTrash={isDone && isDownload(kind)} />
    </>
  );
}
