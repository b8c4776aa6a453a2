import { randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { ElectronApplication, Page } from '@playwright/test';
import type { DownloadRequest } from '../../shared/api/downloads.ts';
import type { Task } from '../../shared/task.ts';
import { test as base, expect, type RunningApp } from '../support/app.ts';
import type { Nginx } from '../support/nginx.ts';

interface Ui extends RunningApp {
  /** nginx's address. Whatever it serves under `/slow/` takes minutes, under `/no-ranges/` also cannot resume, and under `/private/` needs a login. */
  url: string;
  requests: Nginx['requests'];
  /** Where the app's trashed files go. */
  trash: string;
  /** Puts random bytes on the server. */
  serve: (name: string) => Promise<Buffer>;
  /** Adds downloads without the dialog. */
  add: (paths: string[], options?: Partial<DownloadRequest>) => Promise<void>;
  tasks: () => Promise<Task[]>;
}

export const test = base.extend<{ ui: Ui }>({
  ui: async ({ folders, launchApp, startNginx }, use) => {
    const nginx = await startNginx({
      server: `location /slow/ { alias ${folders.served}/; limit_rate 4k; }
        location /no-ranges/ { alias ${folders.served}/; limit_rate 4k; max_ranges 0; }
        location /private/ {
          alias ${folders.served}/;
          auth_basic test;
          auth_basic_user_file ${folders.served}/logins;
        }`,
    });
    const { url } = nginx;
    const userHome = dirname(folders.home);
    const app = await launchApp({ env: { HOME: userHome, XDG_DATA_HOME: userHome } });
    const complaints: string[] = [];
    app.window.on('pageerror', (error) => complaints.push(error.message));
    app.window.on('console', (message) => {
      if (message.type() === 'error') complaints.push(message.text());
    });
    await app.call('settings.update', { downloadDir: folders.downloads });
    await use({
      ...app,
      url,
      requests: () => nginx.requests(),
      trash: join(userHome, 'Trash/files'),
      async serve(name) {
        const content = randomBytes(1024 ** 2);
        await writeFile(join(folders.served, name), content);
        return content;
      },
      async add(paths, options) {
        const items = paths.map((path) => ({ url: `${url}/${path}` }));
        await app.call('downloads.add', { items, connections: 1, ...options });
      },
      tasks: async () =>
        (await app.call('tasks.list', { selection: {}, offset: 0, limit: 100 })).tasks,
    });
    expect(complaints).toEqual([]);
  },
});

export const row = (window: Page, name: string) =>
  window.getByRole('row').filter({ hasText: name });
export const names = (window: Page) => window.locator('.task-name');
export const button = (scope: Pick<Page, 'getByRole'>, name: string) =>
  scope.getByRole('button', { name, exact: true });

/** Follows a path through the menu that is open. */
export async function choose(window: Page, ...path: string[]): Promise<void> {
  for (const name of path) {
    const item = window.getByRole('menuitem', { name, exact: true });
    await item.or(window.getByRole('menuitemradio', { name, exact: true })).click();
  }
  await expect(window.getByRole('menu')).toHaveCount(0);
}

export async function select(window: Page, label: string, option: string): Promise<void> {
  await window.getByRole('button', { name: new RegExp(`${label}$`) }).click();
  await window.getByRole('option', { name: option }).click();
}

export async function expectAccessible(window: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page: window })
    // react-aria's announcement of a pending button outlives the button.
    .exclude('[data-live-announcer]')
    .setLegacyMode()
    .analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual(
    [],
  );
}

/** Records what would go to other programs, which a test must not start. */
export async function watchShell(app: ElectronApplication): Promise<() => Promise<string[]>> {
  const calls = await app.evaluateHandle(({ shell }) => {
    const seen: string[] = [];
    shell.showItemInFolder = (path) => void seen.push(`show ${path}`);
    shell.openPath = (path) => {
      seen.push(`open ${path}`);
      return Promise.resolve('');
    };
    return seen;
  });
  return () => calls.jsonValue();
}

export { expect };
