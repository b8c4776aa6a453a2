import { Suspense, useEffect } from 'react';
import { loadedOnFirstUse } from '../../components/loaded-on-first-use.tsx';
import { useDesktopCommands } from '../../shell/use-desktop-commands.ts';
import { followWhenDone, useWhenDone } from './state.ts';

const CountdownDialog = loadedOnFirstUse(
  async () => (await import('./countdown-dialog.tsx')).CountdownDialog,
);

export function WhenDoneCountdown() {
  const state = useWhenDone();
  useEffect(followWhenDone, []);
  useDesktopCommands();
  return <Suspense>{state.dueAt !== null && <CountdownDialog {...state} />}</Suspense>;
}
