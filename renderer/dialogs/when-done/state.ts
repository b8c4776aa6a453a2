import { create } from 'zustand';
import type { WhenDone, WhenDoneAction } from '../../../shared/desktop/behaviour.ts';
import { call, on } from '../../bridge/call.ts';
import { reportFailure } from '../../state/toasts.ts';

export const useWhenDone = create<WhenDone>(() => ({ action: 'nothing', dueAt: null }));

const adopt = (state: WhenDone) => useWhenDone.setState(state);

/** Returns the function that stops following. */
export function followWhenDone(): () => void {
  reportFailure(call('whenDone.get', {}).then(adopt));
  return on('whenDone.changed', adopt);
}

export function chooseWhenDone(action: WhenDoneAction): void {
  reportFailure(call('whenDone.set', { action }));
}
