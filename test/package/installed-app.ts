import { spawn } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { expect, onTestFinished } from 'vitest';
import { displayEnvironment } from '../../scripts/setup/display.ts';
import { callBridge, type RunningApp } from '../support/app.ts';
import { ISOLATED_ENVIRONMENT } from '../support/isolated-environment.ts';

export interface Account {
  uid: number;
  gid: number;
  home: string;
}

export interface InstalledApp extends Pick<RunningApp, 'window' | 'call'> {
  pid: number;
  rendererPid: number;
  untilEnded: () => Promise<void>;
  quit: () => Promise<void>;
}

export const dataFolder = ({ home }: Account) => join(home, '.config/Sluice');

/** A line of /proc/PID/status. */
export function processStatus(pid: number, field: string): string | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    return new RegExp(`^${field}:\\s*(.*)$`, 'm').exec(status)?.[1];
  } catch {
    return undefined;
  }
}

/** Starts the app as a launcher does, with nothing of this checkout in its environment. */
export async function startInstalledApp(
  account: Account,
  ...switches: string[]
): Promise<InstalledApp> {
  const { uid, gid, home } = account;
  const args = ['--remote-debugging-port=0', '--disable-background-networking', ...switches];
  const { DISPLAY } = { ...process.env, ...(await displayEnvironment()) };
  const child = spawn('/usr/bin/sluice-app', uid === 0 ? [...args, '--no-sandbox'] : args, {
    ...{ uid, gid, cwd: home, stdio: 'ignore' },
    env: { ...ISOLATED_ENVIRONMENT, DISPLAY, HOME: home, PATH: '/usr/sbin:/usr/bin:/sbin:/bin' },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  return attachToApp(account);
}

/** The fuses shut out Playwright's own launcher, which needs --inspect. */
export async function connectToWindow(sluiceHome: string) {
  const path = join(sluiceHome, 'electron/DevToolsActivePort');
  await expect.poll(() => existsSync(path) && readFileSync(path, 'utf8')).toMatch(/^\d+\n/);
  const port = parseInt(readFileSync(path, 'utf8'));
  rmSync(path);
  await expect
    .poll(async () => (await fetch(`http://127.0.0.1:${port}/json`)).text())
    .toContain('index.html');
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
  const window = browser.contexts()[0]?.pages()[0] as Page;
  await window.getByRole('link', { name: 'Settings' }).waitFor();
  return { browser, window };
}

export async function attachToApp(account: Account): Promise<InstalledApp> {
  const { browser, window } = await connectToWindow(dataFolder(account));
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const pidOf = (type: string) => Number(processInfo.find((info) => info.type === type)?.id);
  const pid = pidOf('browser');
  const hasEnded = () => (processStatus(pid, 'State') ?? 'Z').startsWith('Z');
  const untilEnded = () => expect.poll(hasEnded).toBe(true);
  const end = async (signal: NodeJS.Signals) => {
    if (!hasEnded()) process.kill(pid, signal);
    await untilEnded();
  };
  onTestFinished(() => end('SIGKILL'));
  return {
    window,
    call: (name, params) => callBridge(window, name, params),
    pid,
    rendererPid: pidOf('renderer'),
    untilEnded,
    quit: () => end('SIGINT'),
  };
}
