import { once } from 'node:events';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, test as base, type ElectronApplication, type Page } from '@playwright/test';
import { prepareElectron } from '../../scripts/setup/electron.ts';
import type { Bridge, WindowMethodName, WindowParams, WindowResult } from '../../shared/ipc.ts';
import { ISOLATED_ENVIRONMENT } from './isolated-environment.ts';
import { startNginx, type Nginx, type NginxOptions } from './nginx.ts';

export interface LaunchOptions {
  /** The data folder, `SLUICE_HOME`. */
  home: string;
  env?: Record<string, string>;
  /** The folder with the app's package.json. By default the checkout. */
  appDir?: string;
  /** Further switches, links or files. */
  args?: string[];
}

export interface RunningApp {
  app: ElectronApplication;
  window: Page;
  /** Calls the engine through the bridge of the window that is open now. */
  call: <Name extends WindowMethodName>(
    name: Name,
    params: WindowParams<Name>,
  ) => Promise<WindowResult<Name>>;
  /** Resolves with the exit status, or null after a signal. */
  exited: Promise<number | null>;
  /** `kill -9`, if it still runs. */
  kill: () => Promise<void>;
  /** Quits as a user would. */
  close: () => Promise<void>;
}

/** The command that starts the built app, for tests that expect no window from it. */
export async function appCommand({ home, env, appDir, args = [] }: LaunchOptions) {
  const launch = await prepareElectron(appDir);
  return {
    executablePath: launch.executable,
    args: ['--disable-background-networking', ...launch.args, ...args],
    env: { ...launch.env, ...ISOLATED_ENVIRONMENT, SLUICE_HOME: home, ...env },
  };
}

/** Starts the built app in real Electron, on a virtual display if there is no other. */
export async function launchApp(options: LaunchOptions): Promise<RunningApp> {
  const app = await _electron.launch({
    ...(await appCommand(options)),
    // Playwright would otherwise force the light scheme, and turn the sandbox off for every user.
    colorScheme: null,
    chromiumSandbox: true,
  });
  const child = app.process();
  const exited = once(child, 'exit').then(() => child.exitCode);
  const kill = async () => {
    child.kill('SIGKILL');
    await exited;
  };
  let errors = '';
  child.stderr?.on('data', (chunk: Buffer) => (errors += chunk.toString()));
  try {
    const window = await app.firstWindow();
    await window.waitForFunction(() => 'sluice' in globalThis);
    return {
      app,
      window,
      call: async (name, params) => callBridge(await app.firstWindow(), name, params),
      exited,
      kill,
      close: () => app.close(),
    };
  } catch (cause) {
    await kill();
    throw new Error(`The app opened no window. It said:\n${errors}`, { cause });
  }
}

export async function callBridge<Name extends WindowMethodName>(
  window: Page,
  name: Name,
  params: WindowParams<Name>,
): Promise<WindowResult<Name>> {
  const reply = await callUnchecked(window, name, params);
  if (!reply.ok) throw new Error(`${name}: ${reply.error.code}: ${reply.error.message}`);
  return reply.value as WindowResult<Name>;
}

/** Sends anything at all over the bridge, and returns the reply as it is. */
export function callUnchecked(window: Page, name: unknown, params: unknown) {
  return window.evaluate(
    (call) => {
      const { sluice } = globalThis as unknown as { sluice: Bridge };
      return sluice.call(call.name as WindowMethodName, call.params as never);
    },
    { name, params },
  );
}

interface Fixtures {
  /** Empty folders that are removed after the test. */
  folders: { home: string; served: string; downloads: string };
  /** `launchApp`, by default in `folders.home`. What still runs after the test is killed. */
  launchApp: (options?: Partial<LaunchOptions>) => Promise<RunningApp>;
  /** `startNginx`, by default on `folders.served`. It is stopped after the test. */
  startNginx: (options?: Partial<NginxOptions>) => Promise<Nginx>;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from this pattern.
  folders: async ({}, use) => {
    const root = await mkdtemp(join(tmpdir(), 'sluice-e2e-'));
    const folders = {
      home: join(root, 'home'),
      served: join(root, 'served'),
      downloads: join(root, 'downloads'),
    };
    await Promise.all(Object.values(folders).map((folder) => mkdir(folder)));
    await use(folders);
    // A killed app's helper processes may still be writing to its profile.
    await rm(root, { recursive: true, force: true, maxRetries: 10 });
  },
  launchApp: async ({ folders }, use) => {
    const apps: RunningApp[] = [];
    await use(async (options) => {
      const app = await launchApp({ home: folders.home, ...options });
      apps.push(app);
      return app;
    });
    await Promise.all(apps.map((app) => app.kill()));
  },
  startNginx: async ({ folders }, use) => {
    const servers: Nginx[] = [];
    await use(async (options) => {
      const server = await startNginx({ root: folders.served, ...options });
      servers.push(server);
      return server;
    });
    await Promise.all(servers.map((server) => server.stop()));
  },
});

export { expect } from '@playwright/test';
