import { powerSaveBlocker } from 'electron';
import type { Activity } from './activity.ts';
import type { MainWindow } from './main-window.ts';

const NO_BAR = -1;
const INDETERMINATE = 2;

/** On the taskbar's button, the dock's icon or the launcher's. */
export function showTaskbarProgress(activity: Activity, window: MainWindow): void {
  let shown = '';
  activity.follow(() => {
    const { counts, bytes, totalBytes } = activity.summary;
    const isHeld = activity.settings.queuePaused && counts.waiting > 0;
    const known = totalBytes > bytes ? Math.floor((100 * bytes) / totalBytes) / 100 : INDETERMINATE;
    const progress = counts.running > 0 || isHeld ? known : NO_BAR;
    const next = `${window.current?.id} ${progress} ${isHeld}`;
    if (next === shown) return;
    shown = next;
    if (isHeld) window.current?.setProgressBar(progress % INDETERMINATE, { mode: 'paused' });
    else window.current?.setProgressBar(progress);
  });
}

export function keepAwakeWhileBusy(activity: Activity): void {
  let blocker: number | undefined;
  activity.follow(() => {
    if (activity.settings.keepAwake && activity.summary.counts.running > 0) {
      blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    } else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  });
}
