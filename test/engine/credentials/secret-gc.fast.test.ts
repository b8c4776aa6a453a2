import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SecretCollector } from '../../../main/engine/credentials/secret-gc.ts';
import { TestEngine } from '../../support/engine.ts';

const storedIn = ({ home }: TestEngine) =>
  readFileSync(join(home, 'secrets.json'), 'utf8')
    .match(/hush-\w+/g)
    ?.sort() ?? [];
const LINKS = ['http://me:hush-web@localhost/a', 'ftp://me:hush-ftp@localhost/a'];

test('passwords of downloads and copies outlive a restart, and go with their tasks', async () => {
  const sluice = await TestEngine.start();
  await sluice.add(LINKS, { paused: true });
  await sluice.restart();
  expect(storedIn(sluice)).toEqual(['hush-ftp', 'hush-web']);
  await sluice.control('remove');
  await expect.poll(() => storedIn(sluice)).toEqual([]);
});

test('a removal that can still be undone keeps its passwords', async () => {
  const sluice = await TestEngine.start();
  await sluice.add(LINKS, { paused: true });
  const spy = vi.spyOn(SecretCollector.prototype, 'soon');
  onTestFinished(() => spy.mockRestore());
  await sluice.restart();
  await sluice.call('removals.begin', { selection: {} });
  await expect.poll(() => spy.mock.contexts).not.toEqual([]);
  // Closing the collector runs a sweep and waits for it.
  await (spy.mock.contexts.at(-1) as SecretCollector).close();
  expect(storedIn(sluice)).toEqual(['hush-ftp', 'hush-web']);
});
