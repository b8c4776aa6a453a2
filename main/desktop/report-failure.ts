import { app, dialog } from 'electron';
import { messageOf } from '../../shared/errors.ts';
import { text } from './text/en.ts';

/** Shows a failure to someone who may have neither a window nor a terminal in sight. */
export async function reportFailure(title: string, error: unknown): Promise<void> {
  const detail = messageOf(error);
  console.error(`${title}. ${detail}`);
  await app.whenReady();
  await dialog.showMessageBox({ type: 'error', title: app.name, message: title, detail });
}

export async function exitWithFailure(error: unknown): Promise<void> {
  await reportFailure(text.failure.start, error);
  app.exit(1);
}
