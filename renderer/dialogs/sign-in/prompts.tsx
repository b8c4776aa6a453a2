import { useEffect, useState } from 'react';
import type { SignInNeed } from '../../../shared/errors.ts';
import { call, on } from '../../bridge/call.ts';
import { useDialogs } from '../../state/dialogs.ts';
import { reportFailure, showToast } from '../../state/toasts.ts';
import { t } from '../../text/translate.ts';
import { SignIn } from './open-sign-in.tsx';

/** Asks for the logins that tasks have failed for, one site at a time. */
export function SignInPrompts() {
  const [prompts, setPrompts] = useState<SignInNeed[]>([]);
  const otherDialogs = useDialogs(({ dialogs }) => dialogs.length);
  useEffect(() => {
    reportFailure(call('access.prompts', {}).then(setPrompts));
    return on('access.promptsChanged', setPrompts);
  }, []);
  useEffect(() => {
    const stop = on('access.storedUnprotected', () => {
      stop();
      showToast(t('access.protection.file'));
    });
    return stop;
  }, []);

  // It waits its turn, so that it never takes the keys of someone who is typing elsewhere.
  const [need] = prompts;
  if (!need || otherDialogs > 0) return null;
  const { origin, isProxy, refused } = need;
  return (
    <SignIn
      key={`${origin} ${isProxy} ${refused}`}
      need={need}
      onClose={() => reportFailure(call('access.dismissPrompt', { origin, isProxy }))}
      onSignedIn={() => undefined}
    />
  );
}
