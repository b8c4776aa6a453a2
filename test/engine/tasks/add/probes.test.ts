import { expect, test } from 'vitest';
import { TestEngine } from '../../../support/engine.ts';
import { startScripted } from '../../../support/scripted-server.ts';
import { serveFiles } from '../../../support/served-files.ts';

test('gives the names and sizes of many links, in order', async () => {
  const [sluice, { url }] = [await TestEngine.start(), await serveFiles({ 'a.zip': 'abc' })];
  const urls = [`${url}/gone.zip`, `${url.slice(7)}/a.zip`, 'no link'];
  expect(await sluice.call('downloads.probeMany', { urls })).toMatchObject([
    { outcome: 'failed', name: 'gone.zip', error: { code: 'not-found' } },
    { outcome: 'found', facts: { name: 'a.zip', size: 3, resumable: true } },
    { outcome: 'failed', error: { code: 'invalid-input' } },
  ]);
});

test('does not touch a link that may work only once, unless told to', async () => {
  const sluice = await TestEngine.start();
  const server = await startScripted((_, response) => response.end());
  const paths = ['a.zip?token=1', 'get/81', 'get.php', '3f9a1c7e5b2d4f6a8c0e/a.zip'];
  const urls = paths.map((path) => `${server.url}/${path}`);
  const probes = await sluice.call('downloads.probeMany', { urls });
  expect(probes).toMatchObject(urls.map(() => ({ outcome: 'skipped' })));
  for (const url of urls)
    expect(await sluice.call('downloads.probe', { url, skipSingleUse: true })).toMatchObject({
      skipped: true,
    });
  expect(server.requests).toEqual([]);
  await sluice.call('downloads.probeMany', { urls, force: true });
  expect(server.requests.map(({ method }) => method)).toEqual(urls.map(() => 'HEAD'));
});

test('asks about four links at a time over all calls, and stops when told', async () => {
  const sluice = await TestEngine.start();
  const server = await startScripted(() => undefined);
  const request = { urls: Array<string>(50).fill(`${server.url}/a.zip`), ticket: 'dialog' };
  const calls = Promise.allSettled([1, 2].map(() => sluice.call('downloads.probeMany', request)));
  await expect.poll(() => server.open.size).toBe(4);
  await sluice.call('downloads.stopProbes', { ticket: 'dialog' });
  expect(await calls).toMatchObject([{ status: 'rejected' }, { status: 'rejected' }]);
  await expect.poll(() => server.open.size).toBe(0);
  expect(server.requests).toHaveLength(4);
});
