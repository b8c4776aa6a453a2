import type { WindowEvents } from '../../shared/ipc.ts';

type Change = WindowEvents['tasks.changed'];

/** While the window is hidden, changes add up to one, which arrives when it shows again. */
export function onChangeWhileVisible(listener: (change: Change) => void): () => void {
  let held: Change | undefined;
  function deliver(): void {
    if (!held || document.hidden) return;
    const change = held;
    held = undefined;
    listener(change);
  }
  const stop = window.sluice.on('tasks.changed', (change) => {
    held = held?.listChanged ? { ...change, listChanged: true } : change;
    deliver();
  });
  document.addEventListener('visibilitychange', deliver);
  return () => {
    stop();
    document.removeEventListener('visibilitychange', deliver);
  };
}
