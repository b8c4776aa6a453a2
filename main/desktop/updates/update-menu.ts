import type { UpdateState } from '../../../shared/desktop/updates.ts';
import type { MenuEntry } from '../menu-entries.ts';
import { menuText } from './menu-text.ts';

interface UpdateActions {
  /** Opens the window at the update's status and notes. */
  show: () => void;
  check: () => void;
  install: () => void;
}

export function updateMenu(state: UpdateState, actions: UpdateActions): MenuEntry[] {
  if (state.type !== 'downloading' && state.type !== 'ready') {
    const click = () => {
      actions.check();
      actions.show();
    };
    return [{ label: menuText.check, click }];
  }
  const { version } = state.release;
  const notes = { label: menuText.notes(version), click: actions.show, inTray: true };
  if (state.type === 'ready') {
    return [{ label: menuText.install(version), click: actions.install, inTray: true }, notes];
  }
  const percent = Math.floor((100 * state.bytes) / Math.max(state.totalBytes, 1));
  return [{ label: menuText.downloading(version, percent), inTray: true }, notes];
}
