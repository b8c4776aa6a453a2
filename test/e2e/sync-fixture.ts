import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { DEFAULT_SETUP, type Both, type SyncMode } from '../../shared/sync.ts';
import type { RunningApp } from '../support/app.ts';
import { writeTree } from '../support/files.ts';
import { expectAccessible } from './window-fixture.ts';
import { setSize, setTheme } from './window-tour.ts';

type Files = Parameters<typeof writeTree>[1];

export function twoFolders(root: string, left: Files, right: Files) {
  return {
    left: writeTree(join(root, 'left'), { './': '', ...left }),
    right: writeTree(join(root, 'right'), { './': '', ...right }),
  };
}

export async function openPair(
  { call, window }: RunningApp,
  mode: SyncMode,
  folders: Both<string>,
  schedule: string | null = null,
) {
  const setup = { ...DEFAULT_SETUP, ...folders, mode };
  await call('sync.savePair', { name: 'Notes', setup, schedule, watch: false });
  await window.getByRole('link', { name: 'Sync', exact: true }).click();
  await window.getByRole('link', { name: /^Notes/ }).click();
}

export const tab = (window: Page, name: string) => window.getByRole('tab', { name });

/** Runs axe in the dark at the smallest size, then in the light. `SLUICE_SHOTS` keeps pictures. */
export async function checkScreen(app: RunningApp, name: string): Promise<void> {
  const looks = [
    ['dark', 800, 560],
    ['light', 1180, 740],
  ] as const;
  for (const [theme, width, height] of looks) {
    await setTheme(app, theme);
    await setSize(app, width, height);
    await expectAccessible(app.window);
    const folder = process.env.SLUICE_SHOTS;
    if (folder) await app.window.screenshot({ path: join(folder, `${name}-${theme}.png`) });
  }
}
