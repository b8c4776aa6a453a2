import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { test as base, expect, type RunningApp } from '../support/app.ts';

// With no folder of services, the bus starts nothing by itself.
const BUS_CONFIG = `<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen>
<policy context="default"><allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/>
<allow own="*"/></policy></busconfig>`;

/** A display, window manager, session bus, notification server and home of a test's own. */
export class LinuxDesktop {
  readonly home: string;
  readonly env: Record<string, string>;
  readonly #programs: ChildProcess[] = [];
  #busTraffic = '';

  constructor(home: string) {
    this.home = home;
    this.env = {
      HOME: home,
      XDG_CONFIG_HOME: join(home, '.config'),
      XDG_DATA_HOME: join(home, '.local/share'),
      XDG_CURRENT_DESKTOP: '',
      XAUTHORITY: join(home, '.Xauthority'),
      WAYLAND_DISPLAY: '',
      // Nothing in a test may reach the machine's own power management.
      DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${join(home, 'no-bus')}`,
    };
  }

  async open(): Promise<void> {
    const cookie = randomBytes(16).toString('hex');
    await this.run('xauth', 'add', ':0', '.', cookie);
    const screen = '-displayfd 1 -screen 0 1600x1000x24 -nolisten tcp -noreset'.split(' ');
    const display = await firstLine(
      this.start('Xvfb', ...screen, '-auth', join(this.home, '.Xauthority')),
    );
    this.env.DISPLAY = `:${display}`;
    await this.run('xauth', 'add', `:${display}`, '.', cookie);

    const config = join(this.home, 'bus.conf');
    await writeFile(config, BUS_CONFIG);
    const bus = this.start('dbus-daemon', `--config-file=${config}`, '--print-address', '--nofork');
    this.env.DBUS_SESSION_BUS_ADDRESS = await firstLine(bus);
    const monitor = this.start('dbus-monitor', '--session', 'member=Notify');
    monitor.stdout?.setEncoding('utf8').on('data', (text: string) => (this.#busTraffic += text));
    this.start('openbox');
    this.start('dunst');
    await this.untilOnBus('org.freedesktop.Notifications');
    await expect
      .poll(() => this.run('xprop', '-root', '_NET_SUPPORTING_WM_CHECK'))
      .toContain('window id');
    await expect.poll(() => this.#busTraffic).not.toBe('');
  }

  start(program: string, ...args: string[]): ChildProcess {
    const child = spawn(program, args, { env: this.#allEnv(), stdio: ['pipe', 'pipe', 'ignore'] });
    this.#programs.unshift(child);
    return child;
  }

  async run(program: string, ...args: string[]): Promise<string> {
    return (await promisify(execFile)(program, args, { env: this.#allEnv() })).stdout;
  }

  async untilOnBus(name: string): Promise<void> {
    const list = ['--dest=org.freedesktop.DBus', '/', 'org.freedesktop.DBus.ListNames'];
    await expect.poll(() => this.run('dbus-send', '--print-reply', ...list)).toContain(name);
  }

  /** A real XEmbed tray, whose first icon is in the top left corner. Returns the function that ends it. */
  async startTray(): Promise<() => Promise<void>> {
    const tray = this.start('trayer', '--edge', 'top');
    await this.run('xdotool', 'search', '--sync', '--onlyvisible', '--class', 'trayer');
    return () => end(tray);
  }

  /** As another program would. */
  async copy(text: string): Promise<void> {
    this.start('xclip', '-quiet', '-selection', 'clipboard').stdin?.end(text);
    await expect.poll(() => this.paste().catch(() => '')).toBe(text);
  }

  paste(): Promise<string> {
    return this.run('xclip', '-out', '-selection', 'clipboard');
  }

  /** The title and body of each notification that the server was sent. */
  notifications(): string[][] {
    const calls = this.#busTraffic.split('member=Notify').slice(1);
    return calls.map((call) =>
      [...call.matchAll(/^ {3}string "(.*)"$/gm)].slice(2).map(([, text = '']) => text),
    );
  }

  async close(): Promise<void> {
    for (const program of this.#programs) await end(program);
  }

  #allEnv(): NodeJS.ProcessEnv {
    return { PATH: process.env.PATH, LANG: 'C.UTF-8', ...this.env };
  }
}

async function firstLine({ stdout }: ChildProcess): Promise<string> {
  return stdout ? String(await once(stdout, 'data')).trim() : '';
}

async function end(program: ChildProcess): Promise<void> {
  if (program.kill()) await once(program, 'exit');
}

export const test = base.extend<{ desktop: LinuxDesktop }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from this pattern.
  desktop: async ({}, use) => {
    const desktop = new LinuxDesktop(await mkdtemp(join(tmpdir(), 'sluice-desktop-')));
    try {
      await desktop.open();
      await use(desktop);
    } finally {
      await desktop.close();
      await rm(desktop.home, { recursive: true, force: true, maxRetries: 10 });
    }
  },
});

export function windowState({ app }: RunningApp) {
  return app.evaluate(({ BrowserWindow }) => {
    const [window] = BrowserWindow.getAllWindows();
    if (!window) return 'closed';
    if (window.isMinimized()) return 'minimised';
    return window.isFocused() ? 'focused' : 'behind';
  });
}

export async function minimise(sluice: RunningApp): Promise<void> {
  await expect.poll(() => windowState(sluice)).toBe('focused');
  await sluice.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]?.minimize());
  await expect.poll(() => windowState(sluice)).toBe('minimised');
}

/** Through the window manager, as its close button does. */
export async function closeWindow(sluice: RunningApp, desktop: LinuxDesktop): Promise<void> {
  await expect.poll(() => windowState(sluice)).toBe('focused');
  await desktop.run('wmctrl', '-c', ':ACTIVE:');
}

export { expect };
