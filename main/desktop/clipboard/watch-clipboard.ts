import { app, clipboard } from 'electron';
import type { Activity } from '../activity.ts';
import type { Desktop } from '../desktop.ts';
import { fileLinksIn } from './file-links.ts';

/** Electron has no event for a change of the clipboard. */
const POLL_INTERVAL_MS = 1000;

/** While the setting is on, offers the links that are copied in other programs. */
export function watchClipboard({ window, present }: Desktop, activity: Activity): void {
  let timer: NodeJS.Timeout | undefined;
  // Only the links are kept: the clipboard holds passwords too.
  let seen: string | undefined;

  async function poll(mayOffer: boolean): Promise<void> {
    const links = fileLinksIn(await clipboard.readText());
    const isNew = seen !== undefined && seen !== links.join();
    seen = links.join();
    if (mayOffer && isNew && links.length > 0) {
      present('desktop.command', { type: 'add-download', links });
    }
  }
  // The clipboard's owner may be gone or slow; the next poll tries again.
  const tryPoll = (mayOffer: boolean) => void poll(mayOffer).catch(() => undefined);

  // What was copied in Sluice's own window is not offered back.
  app.on('browser-window-blur', () => timer && tryPoll(false));
  activity.follow(() => {
    if (activity.settings.watchClipboard === (timer !== undefined)) return;
    clearInterval(timer);
    timer = seen = undefined;
    if (!activity.settings.watchClipboard) return;
    timer = setInterval(() => tryPoll(!window.current?.isFocused()), POLL_INTERVAL_MS);
    tryPoll(false);
  });
}
