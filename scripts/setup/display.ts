import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { requireSystemPackages } from './system-packages.ts';

let virtualDisplay: Promise<string> | undefined;

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform !== 'linux' || Boolean(DISPLAY) || Boolean(WAYLAND_DISPLAY);
}

/** The variables that give a window somewhere to open: none, or a virtual display's address. */
export async function displayEnvironment(): Promise<Record<string, string>> {
  if (hasDisplay()) return {};
  return { DISPLAY: await (virtualDisplay ??= startVirtualDisplay()) };
}

// The server ends when our end of its standard input closes, however this process ends.
const RUN_UNTIL_STDIN_CLOSES = 'exec 3<&0; (read -r _ <&3; kill $$) >/dev/null & exec Xvfb "$@"';

async function startVirtualDisplay(): Promise<string> {
  await requireSystemPackages('virtualDisplay');
  // With -displayfd it picks a free display, and prints the number once it is ready.
  const args = '-displayfd 1 -screen 0 1920x1200x24 -nolisten tcp -noreset'.split(' ');
  const server = spawn('sh', ['-c', RUN_UNTIL_STDIN_CLOSES, 'Xvfb', ...args], {
    stdio: ['pipe', 'pipe', 'ignore'],
    // Out of reach of Ctrl-C, so that the app keeps its display while it drains.
    detached: true,
  });
  const number = await new Promise<string>((resolve, reject) => {
    server.stdout.once('data', (chunk: Buffer) => resolve(chunk.toString().trim()));
    server.once('exit', () => reject(new Error('The virtual display (Xvfb) did not start.')));
  });
  for (const handle of [server, server.stdin as Socket, server.stdout as Socket]) handle.unref();
  return `:${number}`;
}
