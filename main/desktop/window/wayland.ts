import { app } from 'electron';

const LONGEST_WAIT_MS = 3000;

function usesWayland(): boolean {
  if (process.platform !== 'linux') return false;
  const chosen = app.commandLine.getSwitchValue('ozone-platform');
  return (chosen === '' || chosen === 'auto' ? process.env.XDG_SESSION_TYPE : chosen) === 'wayland';
}

/**
 * Resolves when a window can be opened. Call it before the app is ready. On Wayland, a window that
 * exists while a failed GPU process is replaced by software rendering never draws.
 */
export async function whenGpuSettles(): Promise<void> {
  if (!usesWayland()) return;
  await new Promise<void>((resolve) => {
    app.once('gpu-info-update', resolve);
    setTimeout(resolve, LONGEST_WAIT_MS);
  });
}
