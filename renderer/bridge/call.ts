import type { PathOfFile } from '../../shared/desktop/files.ts';
import { SluiceError } from '../../shared/errors.ts';
import type { Bridge, WindowMethodName, WindowParams, WindowResult } from '../../shared/ipc.ts';
import { onChangeWhileVisible } from './while-visible.ts';

declare global {
  interface Window {
    sluice: Bridge;
    pathOfFile: PathOfFile;
  }
}

/** Rejects with a `SluiceError`. */
export async function call<Name extends WindowMethodName>(
  name: Name,
  params: WindowParams<Name>,
): Promise<WindowResult<Name>> {
  const reply = await window.sluice.call(name, params);
  if (!reply.ok) throw SluiceError.from(reply.error);
  return reply.value;
}

/** Changes of tasks wait while the window is hidden, so that they cause no rendering. */
export const on: Bridge['on'] = (name, listener) =>
  name === 'tasks.changed'
    ? onChangeWhileVisible(listener as Parameters<typeof onChangeWhileVisible>[0])
    : window.sluice.on(name, listener);
