import { app, dialog } from 'electron';
import { progressAtRisk } from '../../shared/desktop/progress-at-risk.ts';
import type { Activity } from './activity.ts';
import type { MainWindow } from './main-window.ts';
import type { QuitQuestion } from './quit/quitting.ts';
import { text } from './text/en.ts';
import { oneLine } from './text/plain-text.ts';

/** Asks before stopping downloads that cannot resume. A native box, as there may be no window. */
export function discardQuestion(
  action: 'pause' | 'quit',
  window: MainWindow,
  activity: Activity,
): QuitQuestion {
  return {
    isNeeded: () => progressAtRisk(activity.running) !== null,
    async ask() {
      const risk = progressAtRisk(activity.running);
      if (!risk) return true;
      const options = {
        type: 'warning' as const,
        title: app.name,
        message: text.discard.title(risk.count, oneLine(risk.name, 60)),
        detail: text.discard[action].detail(text.bytes(risk.bytes)),
        buttons: [text.discard.keep, text.discard[action].button],
        defaultId: 0,
        cancelId: 0,
        noLink: true,
      };
      // A box that belongs to a minimised window would be out of sight too.
      const parent = window.current?.isFocused() ? window.current : undefined;
      const box = parent ? dialog.showMessageBox(parent, options) : dialog.showMessageBox(options);
      return (await box).response === 1;
    },
  };
}
