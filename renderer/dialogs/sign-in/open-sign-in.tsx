import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { openDialog } from '../../state/dialogs.ts';
import type { SignInProps } from './sign-in-dialog.tsx';

export const SignIn = loadedOnFirstUse(
  async () => (await import('./sign-in-dialog.tsx')).SignInDialog,
);

/** For a failed row, pass `{ need: task.error.signIn }`. All tasks with that need run again. */
export function openSignIn(subject: Pick<SignInProps, 'need' | 'proxy'>): void {
  openDialog((close) => <SignIn {...subject} onClose={close} />);
}
