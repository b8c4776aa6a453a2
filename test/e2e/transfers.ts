import { createHash, randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { expect, type RunningApp } from '../support/app.ts';

export const MIB = 1024 * 1024;
const SLOW_BYTES_PER_SECOND = 64 * 1024;

export async function sha256Of(path: string): Promise<string> {
  return createHash('sha256')
    .update(await readFile(path))
    .digest('hex');
}

/** Writes random bytes and returns their hash. */
export async function serveRandomFile(dir: string, name: string, bytes: number): Promise<string> {
  await writeFile(join(dir, name), randomBytes(bytes));
  return sha256Of(join(dir, name));
}

export async function taskNamed({ call }: RunningApp, name: string) {
  const { tasks } = await call('tasks.list', { selection: {}, offset: 0, limit: 100 });
  return tasks.find((task) => task.name === name);
}

export async function expectState(app: RunningApp, name: string, state: string): Promise<void> {
  await expect.poll(async () => (await taskNamed(app, name))?.state).toBe(state);
}

export async function expectBytesAbove(app: RunningApp, name: string, bytes: number) {
  await expect.poll(async () => (await taskNamed(app, name))?.bytes ?? 0).toBeGreaterThan(bytes);
}

/** Starts a download that the speed limit keeps from finishing, and waits for its first bytes. */
export async function startSlowDownload(app: RunningApp, url: string, dir: string): Promise<void> {
  await app.call('settings.update', { speedLimit: SLOW_BYTES_PER_SECOND });
  await app.call('downloads.add', { items: [{ url }], dir });
  await expectBytesAbove(app, basename(url), 0);
}
