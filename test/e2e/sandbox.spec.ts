import { readFileSync } from 'node:fs';
import { expect, test } from '../support/app.ts';

test("the page runs in Chromium's sandbox for every user but root", async ({ launchApp }) => {
  const { app } = await launchApp();
  const pid = await app.evaluate(({ webContents }) =>
    webContents.getAllWebContents()[0]?.getOSProcessId(),
  );
  const pidNamespaces = (of: unknown) =>
    /^NSpid:(.*)/m
      .exec(readFileSync(`/proc/${of}/status`, 'utf8'))?.[1]
      ?.trim()
      .split(/\s+/).length;
  const isSandboxed = Number(pidNamespaces(pid)) > Number(pidNamespaces('self'));
  expect(isSandboxed).toBe(process.getuid?.() !== 0);
});
