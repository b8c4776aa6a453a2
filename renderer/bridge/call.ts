import { SluiceError } from '../../shared/errors.ts';
import type { Bridge, WindowMethodName, WindowParams, WindowResult } from '../../shared/ipc.ts';

declare global {
  interface Window {
    sluice: Bridge;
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

export const on: Bridge['on'] = (name, listener) => window.sluice.on(name, listener);
