import { join } from 'node:path';
import { app, Notification } from 'electron';
import { oneLine, withoutMarkup } from '../text/plain-text.ts';

export interface Note {
  title: string;
  body: string;
  /** By default a click shows the window. */
  onClick?: () => void;
}

const KEPT = 20;
/** A notification that is garbage-collected loses its click. */
const recent: Notification[] = [];

export function showNotification({ title, body, onClick }: Required<Note>): void {
  const onLinux = process.platform === 'linux';
  const notification = new Notification({
    title: oneLine(title, 100),
    body: oneLine(onLinux ? withoutMarkup(body) : body, 300),
    ...(onLinux && { icon: join(app.getAppPath(), 'icons/window.png') }),
  });
  notification.on('click', onClick);
  notification.show();
  if (recent.push(notification) > KEPT) recent.shift();
}
