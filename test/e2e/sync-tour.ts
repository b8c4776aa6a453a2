import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { DEFAULT_SETUP } from '../../shared/sync.ts';
import type { RunningApp } from '../support/app.ts';
import { writeTree } from '../support/files.ts';

const kib = (count: number): string => 'x'.repeat(count * 1024);

/** Opens the preview of a pair with a renamed folder, and changes on both sides. */
export async function showSyncPreview({ call, window }: RunningApp, root: string): Promise<void> {
  const left = writeTree(join(root, 'Documents'), {
    'Scans/passport.pdf': kib(840),
    'Scans/lease.pdf': kib(1210),
    'Invoices/invoice-8.pdf': kib(88),
    'Thesis/draft.odt': kib(410),
    'Thesis/outline.txt': kib(3),
    'budget.ods': kib(52),
  });
  const right = writeTree(join(root, 'Stick'), { './': '' });
  const setup = { ...DEFAULT_SETUP, left, right, mode: 'two-way' as const };
  const pair = { name: 'Documents', setup, schedule: null, watch: false };
  await call('sync.runPair', { id: (await call('sync.savePair', pair)).id });
  await expect
    .poll(() => call('sync.pairs', {}), { timeout: 60_000 })
    .toMatchObject([{ task: null, last: expect.anything() }]);

  await rename(join(left, 'Scans'), join(left, 'Archive'));
  await rm(join(left, 'Thesis/outline.txt'));
  writeTree(left, { 'Invoices/invoice-9.pdf': kib(91), 'Invoices/invoice-10.pdf': kib(104) });
  writeTree(right, { 'Thesis/draft.odt': kib(465), 'budget.ods': kib(54) });
  await window.getByRole('link', { name: 'Sync', exact: true }).click();
  await window.getByRole('link', { name: /^Documents Two-way/ }).click();
  await window.getByRole('row', { name: /budget\.ods/ }).waitFor();
  await window.mouse.move(0, 0);
}
