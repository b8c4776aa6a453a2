import { app, session } from 'electron';
import { isOwnPage } from './page.ts';

/** Keeps every window on Sluice's own page, with no new windows and no permissions. */
export function confineWebContents(): void {
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-frame-navigate', (event) => {
      // A page that reloads itself navigates to its own address.
      if (!isOwnPage(event.url)) event.preventDefault();
    });
  });

  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.on('will-download', (event) => event.preventDefault());
  // The spell checker would fetch its dictionaries from a third party.
  defaultSession.setSpellCheckerLanguages([]);
}
