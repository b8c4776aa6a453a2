import type { KeyboardEvent } from 'react';
import type { Selection } from '../../../shared/api/tasks.ts';
import { chordOf, hasMod } from '../../shell/keys.ts';
import { reportFailure } from '../../state/toasts.ts';
import { controlWithConsent, MOVE_CHORDS, moveOneStep, moveToEnd, togglePause } from './actions.ts';
import type { Picking } from './use-picking.ts';

interface ListKeyContext {
  view: Selection;
  picking: Picking;
  total: number;
  rowsPerPage: number;
  reveal: (index: number) => void;
  openDetails: () => void;
  openMenu: (index: number) => void;
}

/** What a key does in the list, if anything. */
export function listCommand(event: KeyboardEvent, list: ListKeyContext): (() => void) | undefined {
  const { picking, total, rowsPerPage } = list;
  const { selection, cursorIndex: cursor = -1, cursorId } = picking;

  const destinations: Record<string, number> = {
    ArrowUp: cursor - 1,
    ArrowDown: cursor + 1,
    PageUp: cursor - rowsPerPage,
    PageDown: cursor + rowsPerPage,
    Home: 0,
    End: total - 1,
  };
  const destination = event.altKey ? undefined : destinations[event.key];
  if (destination !== undefined) {
    const index = Math.max(0, Math.min(destination, total - 1));
    return () => {
      picking.pick(index, event.shiftKey ? 'range' : hasMod(event) ? 'cursor' : 'only');
      list.reveal(index);
    };
  }

  const onSelection = (work: (selection: Selection) => Promise<void>) => () => {
    if (selection) reportFailure(work(selection));
  };
  const onCursor = (run: (index: number) => void) => () => {
    if (cursor >= 0) run(cursor);
  };
  const step = (to: 'up' | 'down') => () => {
    if (cursorId === undefined || picking.isMultiple) return;
    reportFailure(moveOneStep(list.view, cursorId, cursor, to));
    list.reveal(to === 'up' ? cursor - 1 : cursor + 1);
  };
  const remove = onSelection((chosen) => controlWithConsent('remove', chosen));
  const commands: Record<string, () => void> = {
    'Mod+A': picking.pickAll,
    'Mod+Space': onCursor((index) => picking.pick(index, 'toggle')),
    Escape: picking.clear,
    Enter: list.openDetails,
    Space: onSelection(togglePause),
    Delete: remove,
    'Mod+Backspace': remove,
    ContextMenu: onCursor(list.openMenu),
    'Shift+F10': onCursor(list.openMenu),
    [MOVE_CHORDS.up]: step('up'),
    [MOVE_CHORDS.down]: step('down'),
    [MOVE_CHORDS.top]: onSelection((chosen) => moveToEnd(chosen, 'top')),
    [MOVE_CHORDS.bottom]: onSelection((chosen) => moveToEnd(chosen, 'bottom')),
  };
  return commands[chordOf(event)];
}
