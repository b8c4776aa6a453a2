import type { Page } from '@playwright/test';

export async function openSettingsPage(window: Page, name: string): Promise<void> {
  await window.getByRole('link', { name: 'Settings' }).click();
  await window.getByRole('tab', { name }).click();
}
