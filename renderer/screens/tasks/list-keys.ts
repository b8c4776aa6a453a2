import type { KeyboardEvent } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import { chordOf, hasMod } from '../../shell/keys.ts';
import { reportFailure } from '../../state/toasts.ts';
import { control, startNow, togglePause } from './actions.ts';
import { copyLinksOf, trashFiles } from './file-actions.ts';
import { setFolded } from './list-options.ts';
import { MOVE_CHORDS, moveToEnd, selectionOfRow } from './moves.ts';
import { rowAt, type RowWindow } from './row-window.ts';
import type { Picking } from './use-picking.ts';

interface ListKeyContext {
  view: Selection;
  rows: RowWindow;
  picking: Picking;
  rowsPerPage: number;
  reveal: (index: number) => void;
  activate: (index: number) => void;
  openMenu: (index: number) => void;
  step: ((index: number, to: 'up' | 'down') => void) | undefined;
}

/** What a key does in the list, if anything. */
export function listCommand(event: KeyboardEvent, list: ListKeyContext): (() => void) | undefined {
  const { picking, rows, rowsPerPage } = list;
  const { cursorIndex: cursor = -1 } = picking;

  const destinations: Record<string, number> = {
    ArrowUp: cursor - 1,
    ArrowDown: cursor + 1,
    PageUp: cursor - rowsPerPage,
    PageDown: cursor + rowsPerPage,
    Home: 0,
    End: rows.total - 1,
  };
  const destination = event.altKey ? undefined : destinations[event.key];
  if (destination !== undefined) {
    const index = Math.max(0, Math.min(destination, rows.total - 1));
    return () => {
      picking.pick(index, event.shiftKey ? 'range' : hasMod(event) ? 'cursor' : 'only');
      list.reveal(index);
    };
  }

  const row = rowAt(rows, cursor);
  const selection =
    picking.selection ?? (row?.type === 'group' ? selectionOfRow(list.view, row) : undefined);
  const onSelection = (work: (selection: Selection) => Promise<void>) => () => {
    if (selection) reportFailure(work(selection));
  };
  const onCursor = (run: (index: number) => void) => () => {
    if (cursor >= 0) run(cursor);
  };
  const step = (to: 'up' | 'down') =>
    onCursor((index) => {
      if (!picking.isMultiple) list.step?.(index, to);
    });
  const fold = (isFolded: boolean) => () => {
    if (row?.type === 'group') setFolded(row.group.id, isFolded);
  };
  const remove = onSelection(async (chosen) => {
    picking.clear();
    await control('remove', chosen);
  });
  const commands: Record<string, () => void> = {
    'Mod+A': picking.pickAll,
    'Mod+C': onSelection(copyLinksOf),
    'Mod+Space': onCursor((index) => picking.pick(index, 'toggle')),
    Escape: picking.clear,
    Enter: onCursor(list.activate),
    'Shift+Enter': onSelection(startNow),
    Space: onSelection(togglePause),
    ArrowLeft: fold(true),
    ArrowRight: fold(false),
    Delete: remove,
    'Mod+Backspace': remove,
    'Shift+Delete': onSelection(trashFiles),
    ContextMenu: onCursor(list.openMenu),
    'Shift+F10': onCursor(list.openMenu),
    [MOVE_CHORDS.up]: step('up'),
    [MOVE_CHORDS.down]: step('down'),
    [MOVE_CHORDS.top]: onSelection((chosen) => moveToEnd(chosen, 'top')),
    [MOVE_CHORDS.bottom]: onSelection((chosen) => moveToEnd(chosen, 'bottom')),
  };
  return commands[chordOf(event)];
}
